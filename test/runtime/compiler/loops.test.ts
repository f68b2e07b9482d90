import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Streams } from '../../../runtime/compiler/emit/counted/streams';
import { Executable } from '../../../runtime/compiler/executable';
import type { Cpu } from '../../../runtime/instructions/cpu';
import { DeviceMemory } from '../../../runtime/memory/device-memory';
import { Register } from '../../../runtime/memory/registers';
import { compileWith, powerOn } from '../../support/scenario';

const SEED = 2718;
const [WORDS, BITS] = [3000, 200];

// Arrays 2 and 3 of each type lie on array 1, a little or a whole vector away; those of other types lie on them too.
const VARIABLES = `
  INT0 AT D100 : ARRAY[-5..59] OF INT; INT1 AT D200 : ARRAY[0..59] OF INT;
  INT2 AT D203 : ARRAY[0..59] OF INT; INT3 AT D208 : ARRAY[0..59] OF INT;
  WORD0 AT D300 : ARRAY[0..59] OF WORD; WORD1 AT D400 : ARRAY[1..60] OF WORD;
  WORD2 AT D407 : ARRAY[0..59] OF WORD; WORD3 AT D199 : ARRAY[0..59] OF WORD;
  DINT0 AT D500 : ARRAY[0..59] OF DINT; DINT1 AT D700 : ARRAY[0..59] OF DINT;
  DINT2 AT D701 : ARRAY[0..59] OF DINT; DINT3 AT D715 : ARRAY[0..59] OF DINT;
  DWORD0 AT D900 : ARRAY[0..59] OF DWORD; DWORD1 AT D1100 : ARRAY[0..59] OF DWORD;
  DWORD2 AT D1116 : ARRAY[0..59] OF DWORD; DWORD3 AT D180 : ARRAY[0..59] OF DWORD;
  BOOL0 AT M0 : ARRAY[0..59] OF BOOL; BOOL1 AT M100 : ARRAY[0..59] OF BOOL;
  BOOL2 AT M101 : ARRAY[0..59] OF BOOL; BOOL3 AT M108 : ARRAY[0..59] OF BOOL;
  aINT AT D20 : INT; bINT AT D21 : INT; cINT AT D230 : INT; aWORD AT D22 : WORD; bWORD AT D23 : WORD; cWORD AT D20 : WORD;
  aDINT AT D24 : DINT; bDINT AT D26 : DINT; cDINT AT D25 : DINT;
  aDWORD AT D28 : DWORD; bDWORD AT D30 : DWORD; cDWORD AT D1130 : DWORD;
  aBOOL AT M190 : BOOL; bBOOL AT M191 : BOOL; cBOOL AT M120 : BOOL;
  reals AT D1300 : ARRAY[0..59] OF REAL; moreReals AT D1304 : ARRAY[0..59] OF REAL; real1 AT D32 : REAL;
  grid AT D1300 : ARRAY[0..3, 0..39] OF INT; long AT D400 : ARRAY[0..2499] OF INT; top AT D100 : ARRAY[32700..32800] OF INT;
  i AT D10 : INT; n AT D12 : DINT; w AT D14 : WORD; u AT D16 : DWORD; k AT D1 : INT; last AT D2 : INT; row AT D3 : INT;`;

const programOf = (loops: string[]) =>
  `VAR ${VARIABLES} END_VAR CASE D0 OF\n${loops.map((loop, at) => `${at}: ${loop}`).join('\n')}\nEND_CASE;`;

const EDGES = [0, 1, -1, 2, 7, 0x7fff, -0x8000];
const word = fc.oneof(fc.constantFrom(...EDGES), fc.integer({ min: -0x8000, max: 0x7fff }));
const NOISE = Int16Array.from(fc.sample(word, { seed: SEED, numRuns: 2 * WORDS }));

/** Gives a function that runs one loop, and tells all that an error, an interrupt and the next program would see. */
function observer(st: string, optimisation: Parameters<typeof compileWith>[1]) {
  const compiled = compileWith({ st }, optimisation);
  const memory = new DeviceMemory(compiled.layout);
  const { D, M } = compiled.layout.devices;
  const words = memory.words.subarray(D.address / 2, D.address / 2 + WORDS);
  const bits = memory.bytes.subarray(M.address, M.address + BITS);
  const labels = memory.bytes.subarray(compiled.data[0].address, compiled.data[0].end);
  let seen: string[] = [];
  const note = (event: string) =>
    seen.push(`${event} ${createHash('sha1').update(words).update(bits).update(labels).digest('hex')}`);
  const cpu: Partial<Cpu> = {
    memory,
    raise: (code, site) => note(`${code} at ${compiled.sites[site].line}:${compiled.sites[site].column}`),
    refuel() {
      note('interrupt');
      // It moves the counter i, perhaps past its limit, and changes a total and an offset.
      words[10] += words[4];
      words[24]++;
      words[1] ^= 1;
    },
  };
  const executable = new Executable(compiled, cpu as Cpu);
  executable.initialiseData();
  return (loop: number, round: number) => {
    const start = (loop * 31 + round * 977) % WORDS;
    words.set(NOISE.subarray(start, start + WORDS));
    bits.set(NOISE.subarray(start, start + BITS).map((value) => value & 1));
    words.set([loop, [0, 3, -2, 8][round], [47, 8, 64, 31][round], [1, 3, 0, 4][round], [0, 0, 5, 2000][round]]);
    seen = [];
    if (round === 3) executable.runWithCoilsOff(0);
    else executable.run(0);
    note(`end with fuel ${memory.register(Register.fuel)}`);
    return seen;
  };
}

/** Gives the number of loops that were vectorised. */
function expectAgreement(loops: string[], st = programOf(loops)) {
  const vectorLoops = jest.spyOn(Streams.prototype, 'advance', 'get');
  const [plain, scalar, full] = (['none', 'scalar', undefined] as const).map((level) => observer(st, level));
  const count = vectorLoops.mock.calls.length;
  vectorLoops.mockRestore();
  for (const [at, loop] of loops.entries())
    for (let round = 0; round < 4; round++) {
      const expected = plain(at, round).join('\n');
      for (const seen of [scalar(at, round).join('\n'), full(at, round).join('\n')])
        if (seen !== expected) expect(`${loop}\n${seen}`).toBe(`${loop}\n${expected}`);
    }
  return count;
}

const over = (body: string, range = '0 TO last') => `FOR i := ${range} DO ${body} END_FOR;`;

const VECTORISED = [
  over('INT0[i] := 0; DINT0[i] := aDINT; BOOL0[i] := TRUE; reals[i] := real1;'),
  over('moreReals[i] := reals[i];'),
  over('reals[i] := moreReals[i];'),
  over('INT0[i] := INT0[i - 1];', 'last TO 1 BY -1'),
  over('INT0[i] := INT0[i - 1];'),
  over('INT1[i] := INT1[i + k] + i;'),
  over('INT1[i + k] := INT1[i] + i;'),
  over('INT1[50 - i] := INT1[53 - i] + i;'),
  over('grid[row, i] := grid[0, i] * INT0[k];'),
  over('INT0[i] := LIMIT(-100, INT1[i], aINT); DINT0[i] := ABS(DINT1[i]);'),
  over('IF INT0[i] > 9 THEN INT0[i] := 9; ELSIF INT0[i] < -9 THEN INT0[i] := -9; ELSE bINT := bINT + 1; END_IF;'),
  over('aDINT := aDINT + INT0[i] - WORD0[i] + DINT0[i]; aDWORD := aDWORD + INT_TO_DWORD(INT1[i]);'),
  over('IF BOOL0[i] THEN aINT := aINT + 1; aBOOL := TRUE; bBOOL := FALSE; END_IF;'),
  over('IF INT0[i] > aINT THEN aINT := INT0[i]; END_IF; aDWORD := MIN(aDWORD, DWORD0[i]);'),
  over('aINT := INT0[i] * 3; IF aINT < 0 THEN aINT := 0; END_IF; INT1[i] := aINT;'),
  over('INT0[i] := INT1[i] * 3 / 10 + INT1[i] MOD -7;'),
  over('long[i] := long[i] + k; aDINT := aDINT + long[i];', '0 TO 2499'),
  over('aDINT := aDINT + long[i + k];', '-3 TO 2510'),
  over('top[i] := i;', '32690 TO 32767'),
  over('top[i + 20] := i;', '32690 TO 32767'),
  'FOR n := 2147483600 TO 2147483647 DO DINT0[n - 2147483600] := n; END_FOR;',
  'FOR u := 2147483630 TO 2147483680 DO aDWORD := aDWORD + u; END_FOR;',
  `FOR w := 0 TO 60 DO ${over('aDINT := aDINT + INT1[i] * WORD_TO_INT(w);')} END_FOR;`,
];

const SCALAR = [
  over('real1 := real1 + reals[i];'),
  over('IF reals[i] > real1 THEN real1 := reals[i]; END_IF;'),
  over('aINT := aINT + INT0[i]; INT1[i] := aINT;'),
  over('aINT := INT0[i] - aINT;'),
  over('aINT := aINT + INT0[i]; aINT := aINT XOR INT1[i];'),
  over('IF INT0[i] > 0 THEN aINT := i; END_IF;'),
  over('IF INT0[i] > aINT THEN aINT := INT0[i]; bINT := i; END_IF;'),
  over('cINT := cINT + INT1[i];'),
  over('INT1[i] := cINT + 1;'),
  over('DWORD3[i] := INT_TO_DWORD(INT1[i]);'),
  over('INT1[i] := INT0[50 - i];'),
  over('INT1[2 * i] := i;'),
  over('INT1[i] := i;', '0 TO last BY 3'),
  over('grid[i, row] := 1;'),
  over('INT1[i] := INT0[INT2[i] AND 63];'),
  over('INT1[i] := 100 / INT0[i];'),
  over('DINT1[i] := DINT0[i] / 10;'),
  over('INT1[i] := i;', '1 TO 7'),
  over('INT1[i] := DINT_TO_INT(DINT0[i]);'),
  over('INT1[i] := 1; i := i + 1;'),
  over('INT1[i + k] := 1; k := k + 1;'),
  over('INT1[i] := 1; D10.0 := TRUE;'),
  over('D200Z0 := INT1[i]; Z0 := i;'),
  over("D20 := 'abcd'; bINT := bINT + 1; INT0[i] := bINT;"),
  over('IF long[i] = 12345 OR i = 1500 THEN EXIT; END_IF; aDINT := aDINT + 1;', '0 TO 2499'),
  over('IF BOOL0[i] THEN CONTINUE; END_IF; IF i = 40 THEN RETURN; END_IF; INT0[i] := 0;'),
  `FOR w := 0 TO 90 DO ${over('IF INT1[i] = 7 THEN EXIT; END_IF; aDINT := aDINT + 1;')} END_FOR;`,
];

test('the usual loops are vectorised, and do what plain code does', () => {
  expect(expectAgreement(VECTORISED)).toBe(VECTORISED.length);
});

test('loops whose turns depend on each other, can fail or skip elements stay scalar', () => {
  expect(expectAgreement(SCALAR)).toBe(0);
});

test('with the coils off, as after POFF, a loop turns its bits off and holds its words', () => {
  const loops = [...VECTORISED.slice(0, 1), over('IF INT0[i] > 0 THEN BOOL0[i] := TRUE; END_IF;')];
  expect(expectAgreement(loops, `${programOf(loops)} IF D0 < 0 THEN POFF(TRUE, 'MAIN'); END_IF;`)).toBe(2);
});

test("a block's own arrays, which a global label may also name", () => {
  const st = `FUNCTION_BLOCK Filter
      VAR_INPUT sample : INT; END_VAR VAR_OUTPUT sum : DINT; END_VAR VAR history : ARRAY[0..40] OF INT; j : INT; END_VAR
      FOR j := 40 TO 1 BY -1 DO history[j] := history[j - 1]; END_FOR;
      history[0] := sample;
      FOR j := 0 TO 40 DO sum := sum + history[j]; END_FOR;
    END_FUNCTION_BLOCK
    VAR filters : ARRAY[0..1] OF Filter; i : INT; END_VAR
    FOR i := 0 TO 60 DO filters[i MOD 2](sample := D100 * i); END_FOR;`;
  expect(expectAgreement([st], st)).toBe(2);
});

test('an error comes at its own element, after the writes before it', () => {
  const st = 'VAR a AT D0 : ARRAY[0..19] OF INT; i AT D30 : INT; END_VAR FOR i := 0 TO 25 DO a[i] := i + 1; END_FOR;';
  const plc = powerOn({ st }).scan();
  expect([plc.get('D18', 3), plc.get('D30'), plc.get('SD0')]).toEqual([[19, 20, 0], 20, 4101]);
});

test('every INT is divided exactly', () => {
  const divisors = [1, -1, 2, 3, 7, -10, 641, 4096, 16385, 32767, -32768];
  const sums = divisors.map((by) => `aINT := aINT + (i / ${by} XOR i) * (i MOD ${by} + 1);`);
  const loops = sums.map((sum) => over(sum, '-32768 TO 32767'));
  expect(expectAgreement(loops)).toBe(divisors.length);
});

const WHOLE = ['INT', 'WORD', 'DINT', 'DWORD'];
const TYPES = ['INT', 'INT', 'DINT', 'BOOL', ...WHOLE];

/** Mostly what can be vectorised, with now and then something that cannot, or only if the arrays lie well. */
function randomLoop(dice: Iterator<number>) {
  const roll = (sides: number) => dice.next().value % sides;
  const any = <T>(...options: T[]) => options[roll(options.length)];
  const rarely = <T>(rare: T, usual: T) => (roll(12) === 0 ? rare : usual);
  const counter = any('i', 'i', 'i', 'n');
  const counterType = counter === 'i' ? 'INT' : 'DINT';
  const element = (type: string) => {
    const usual = any('$', '$', '$', '$ + 1', '$ - 1', '$ + k', '7 + $', '$ + 8');
    const subscript = rarely(any('k', '55 - $', '2 * $', '$ * k', '$ + aINT', 'INT_TO_DINT(k) + $'), usual);
    return `${type}${any(0, 1, 1, 2, 3)}[${subscript.replace('$', counter)}]`;
  };
  const variable = (type: string) => `${rarely('c', 'a')}${type}`;
  const value = (type: string, depth: number): string => {
    const part = (wanted = type) => value(wanted, depth - 1);
    const isBit = type === 'BOOL';
    if (depth === 0 || roll(4) === 0) {
      const literal = isBit ? any('TRUE', 'FALSE') : `${type}#${any(0, 1, 3, 32767)}`;
      const count = type === counterType ? counter : element(type);
      return rarely(variable(type), any(element(type), element(type), element(type), `b${type}`, literal, count));
    }
    const other = any(...TYPES);
    const either = [
      () => `(${part()} ${any('AND', 'OR', 'XOR')} ${part()})`,
      () => `(NOT ${part()})`,
      () => `SEL(${part('BOOL')}, ${part()}, ${part()})`,
      () => (other === type ? part() : `${other}_TO_${type}(${part(other)})`),
    ];
    const compare = () => `(${part(other)} ${any('=', '<>', '<', '<=', '>', '>=')} ${part(other)})`;
    if (isBit) return any(...either, compare, compare, compare)();
    const arithmetic = () => `(${part()} ${rarely(any('/', 'MOD'), any('+', '-', '*'))} ${part()})`;
    const call = () => `${any('MIN', 'MAX')}(${part()}, ${part()})`;
    return any(...either, arithmetic, arithmetic, arithmetic, call, () => `${any('ABS', '-')}(${part()})`)();
  };
  const statement = (depth: number): string => {
    const type = any(...TYPES);
    const [total, term] = [variable(type), value(type, 1)];
    const joined = any('AND', 'OR', 'XOR', ...(type === 'BOOL' ? [] : ['+', '+', '-']));
    const swapped = (left: string, middle: string, right: string) =>
      any(left + middle + right, left + middle + right, right + middle + left);
    const store = () => `${element(type)} := ${value(type, 2)};`;
    const inner = () => statement(depth - 1);
    const simple = [
      store,
      store,
      store,
      () => `${total} := ${swapped(total, ` ${joined} `, term)};`,
      () => `${total} := ${any('MIN', 'MAX')}(${swapped(total, ', ', term)});`,
      () => `IF ${swapped(term, any(' < ', ' <= ', ' > ', ' >= '), total)} THEN ${total} := ${term}; END_IF;`,
      () => `${total} := ${term}; ${element(type)} := ${total};`,
    ];
    const choice = () =>
      `IF ${value('BOOL', 2)} THEN ${rarely(any('EXIT;', 'CONTINUE;'), inner())} ` +
      `${any('', '', `ELSIF ${value('BOOL', 1)} THEN ${inner()}`)} ${any('', `ELSE ${inner()}`)} END_IF;`;
    const target = element(type);
    const clamp = () =>
      `IF ${value('BOOL', 1)} THEN ${target} := ${term}; ${any('', `ELSE ${target} := ${total};`)} END_IF;`;
    return any(...simple, ...(depth > 0 ? [choice, choice, clamp] : []))();
  };
  const range = rarely(
    any('0 TO last BY 2', '50 TO 0 BY -7', '0 TO 40 BY row + 1', '9 TO 3'),
    any('0 TO last', '1 TO 48', 'last TO 1 BY -1', '50 TO k BY -1', '-7 TO 70'),
  );
  const loop = `FOR ${counter} := ${range} DO ${statement(2)} ${any('', statement(1))} END_FOR;`;
  // Repeating it uses the fuel up, so that interrupts come in the middle.
  return roll(16) === 0 ? `FOR w := 1 TO 25 DO ${loop} END_FOR;` : loop;
}

test('random loops leave the same memory as plain code at each error, at each interrupt and at the end', () => {
  const dice = fc.sample(fc.noBias(fc.nat(0xffff)), { seed: SEED, numRuns: 40_000 }).values();
  const loops = Array.from({ length: 120 }, () => randomLoop(dice));
  const vectorised = expectAgreement(loops);
  expect(vectorised).toBeGreaterThan(20);
  expect(vectorised).toBeLessThan(100);
});
