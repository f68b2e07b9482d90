import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Executable } from '../../../runtime/compiler/executable';
import { v128 } from '../../../runtime/compiler/wasm/vectors';
import type { Cpu } from '../../../runtime/instructions/cpu';
import { DeviceMemory } from '../../../runtime/memory/device-memory';
import { Register } from '../../../runtime/memory/registers';
import { compileWith } from '../../support/scenario';

const SEED = Number(process.env.FLOAT_SEED ?? 4140);
const CELLS = 80;
const DECLARED = `VAR r AT D0 : ARRAY[0..${CELLS - 1}] OF REAL; odd AT D1 : ARRAY[0..${CELLS - 2}] OF REAL;
  w AT D0 : ARRAY[0..${2 * CELLS - 1}] OF INT; n AT D500 : ARRAY[0..3] OF DINT; END_VAR`;
const LAST_PLACE = 2 ** -23;
const MODERATE = [0, 0, 1, -1, 1 + LAST_PLACE, 2.5, 2 ** 32, -(2 ** 32), 2 ** -32, -(2 ** -32) * (1 + LAST_PLACE)];
const EXTREME = [-0, NaN, Infinity, -Infinity, 1e-45, -1e-40, 3e38, -3e38, 2e-38, -2e-38, 1e-20, 1e20];

function start(st: string, optimisation: 'none' | undefined, cpu: Partial<Cpu> = {}) {
  const compiled = compileWith({ st }, optimisation);
  const memory = new DeviceMemory(compiled.layout);
  const { D } = compiled.layout.devices;
  const reals = new Float32Array(memory.bytes.buffer, D.address, CELLS);
  const seen: string[] = [];
  const note = (event: string) => {
    const hash = createHash('sha1').update(reals);
    hash.update(memory.bytes.subarray(compiled.data[0].address, compiled.data[0].end));
    seen.push(`${event} ${hash.digest('hex')}`);
  };
  const raise = (code, site) => note(`${code} at ${compiled.sites[site].line}`);
  const executable = new Executable(compiled, { memory, raise, ...cpu } as Cpu);
  executable.initialiseData();
  memory.ints.set([0, -1, 2 ** 31 - 1, 77], (D.address + 1000) / 4);
  const scan = () => {
    executable.run(0);
    note('end');
    return seen.splice(0);
  };
  return { memory, reals, scan };
}

function statements(cell: fc.Arbitrary<string>) {
  const constant = fc.constantFrom('0.5', '(-3.0)', '0.0', '1.0', '1.0E-19', '1.0E19', '2.0E-38', '3.0E38');
  const whole = fc.nat(3).map((at) => `DINT_TO_REAL(n[${at}])`);
  const leaf = fc.oneof({ weight: 6, arbitrary: cell }, { weight: 3, arbitrary: constant }, whole);
  const forms = fc.constantFrom('(@ + #)', '(@ - #)', '(@ * #)', '(@ * #)', '(@ / #)', '(-@ * #)', '(@ / 4.0 - #)');
  const tree = (depth): fc.Arbitrary<string> =>
    depth === 0
      ? cell
      : fc
          .tuple(forms, fc.oneof(cell, tree(depth - 1)), fc.oneof(leaf, leaf, tree(depth - 1)))
          .map(([form, a, b]) => form.replace('@', a).replace('#', b))
          .filter((text) => !text.includes('/ 0.0'));
  return fc.tuple(cell, fc.oneof(tree(1), tree(2), tree(3), tree(1), cell)).map(([to, value]) => `${to} := ${value};`);
}

const cellOf = (name: string, count: number) => fc.nat(count - 1).map((at) => `${name}[${at}]`);

function programs(): string[] {
  const overlays = fc.oneof(
    fc.tuple(cellOf('w', 24), fc.constantFrom(0, 1, -32768)).map(([to, value]) => `${to} := ${value};`),
    cellOf('odd', 12).map((to) => `${to} := r[3] * 2.0;`),
  );
  const sample = (statement: fc.Arbitrary<string>, numRuns: number, seed: number) =>
    fc.sample(statement, { seed: SEED + seed, numRuns, unbiased: true });
  const overlaid = fc.oneof({ weight: 6, arbitrary: statements(cellOf('r', 12)) }, overlays);
  const inBlock = statements(fc.oneof(...Array(8).fill(cellOf('own', 8)), cellOf('r', 8)));
  return [
    sample(statements(cellOf('r', CELLS)), 150, 0).join('\n'),
    ...[1, 2, 3].map((seed) => sample(overlaid, 30, seed).join('\n')),
    `FUNCTION_BLOCK B VAR own : ARRAY[0..7] OF REAL; at_ : INT; END_VAR ${DECLARED}
      FOR at_ := 0 TO 7 DO own[at_] := r[at_]; END_FOR; ${sample(inBlock, 40, 4).join('\n')}
      END_FUNCTION_BLOCK VAR b : ARRAY[0..1] OF B; END_VAR b[1]();`,
  ].map((body) => `${DECLARED}\n${body}`);
}

afterEach(() => jest.restoreAllMocks());

test('REAL arithmetic gives the same values and errors with its checks left out', () => {
  const guarded = jest.spyOn(v128, 'anyTrue');
  const values = fc.array(fc.constantFrom(...MODERATE), { minLength: CELLS, maxLength: CELLS });
  const rounds = fc.sample(values, { seed: SEED, numRuns: 3 * CELLS, unbiased: true });
  for (const st of programs()) {
    guarded.mockClear();
    const both = [start(st, 'none'), start(st, undefined)];
    expect(guarded).toHaveBeenCalled();
    for (const [round, moderate] of rounds.entries()) {
      const [plain, optimised] = both.map(({ reals, scan }) => {
        reals.set(moderate);
        if (round >= CELLS) reals[round % CELLS] = EXTREME[(round + SEED) % EXTREME.length];
        return scan().join('\n');
      });
      expect(optimised).toBe(plain);
    }
  }
});

test.each([3, 5, 11, 37, 39])('one bad value among %i neighbours is found wherever it lies', (count) => {
  const sums = Array.from({ length: count }, (_, at) => `r[${at + 40}] := r[${at}] * 0.0 + 1.0;`);
  const { reals, scan } = start(`${DECLARED} ${sums.join('\n')}`, undefined);
  for (let at = 0; at < count; at++)
    for (const bad of [-0, 1e-45, -1e-40, Infinity, NaN]) {
      reals.fill(2).set([bad], at);
      expect(scan()[0]).toMatch(`4140 at ${at + 2} `);
      expect([...reals.subarray(40, 40 + count)]).toEqual(sums.map((_, row) => (row === at ? 2 : 1)));
    }
});

test('a bad value that an interrupt writes in the middle of a run is found', () => {
  const codes: number[] = [];
  const st = `${DECLARED} r[1] := r[0] + 1.0; r[2] := r[0] / r[0]; ${'r[1] := r[0] + 1.0;'.repeat(200)} r[3] := r[4] + 1.0;`;
  const { memory, reals, scan } = start(st, undefined, {
    raise(code) {
      codes.push(code);
      memory.setRegister(Register.attention, 1);
    },
    attend() {
      memory.setRegister(Register.attention, 0);
      reals[4] = NaN;
    },
  });
  scan();
  expect([codes, reals[3]]).toEqual([[4100, 4140], 0]);
});

test('a string that runs on from a word device into a REAL is not taken for its old value', () => {
  const square = 'r[9] := r[1] * r[1] + r[2];';
  const { reals, scan } = start(`${DECLARED} ${square} D0 := 'abcdefgh';\n${square}`, undefined);
  reals.fill(2);
  expect([scan()[0], reals[9]]).toEqual([expect.stringMatching('4141 at 3 '), 6]);
});
