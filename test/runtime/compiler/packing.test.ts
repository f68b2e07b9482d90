import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { Executable } from '../../../runtime/compiler/executable';
import { i8x16, v128 } from '../../../runtime/compiler/wasm/vectors';
import type { Cpu } from '../../../runtime/instructions/cpu';
import { DeviceMemory } from '../../../runtime/memory/device-memory';
import { Register } from '../../../runtime/memory/registers';
import { compileWith } from '../../support/scenario';

const SEED = Number(process.env.PACKING_SEED ?? 1729);
const POINTS = 512;

// $a to $d are contacts, and $y and $z are coils. Any two may turn out to be the same bit.
const RUNGS = {
  list: [
    'LD $a; OR $y; ANI $b; OUT $y',
    'LDI $a; ORI $b; AND $c; OUT $y; INV; OUT $z',
    'LD $a; AND $b; LD $c; ANI $d; ORB; LDI $y; OR $a; ANB; OUT $y',
    'LD $a; MPS; AND $b; OUT $y; MRD; ANI $y; SET $z; MPP; AND $c; RST $z',
    'LD $a; ANI $b; SET $y',
    'LD $a; OR $b; RST $y; AND $y; OUT $z',
    'LDP $a; ORF $b; ANDPI $c; OUT $y',
    'LDFI $a; ANDF $b; ORP $c; ORPI $d; OUT $y',
    'LDPI $a; ANDP $b; ANDFI $c; ORFI $d; LDF $a; ORB; OUT $y',
    'LD $a; PLS $y; PLF $z',
    'LD $a; MEP; OR $b; MEF; OUT $y',
    'LD $a; FF $y',
    'LD $a; OUT $y',
  ],
  st: [
    '$y := ($a OR $y) AND NOT $b;',
    '$y := NOT ($a XOR $b) OR ($c <> $d);',
    '$y := $a AND TRUE OR NOT $b AND NOT NOT $c;',
    '$y := $a;',
    'IF $a AND NOT $b OR $c THEN $y := TRUE; END_IF;',
    'IF $a OR $b AND $d THEN $y := FALSE; ELSIF $y THEN $z := $c; ELSE $z := TRUE; END_IF;',
    'IF $a XOR $b XOR $c XOR $d THEN $y := NOT $y; IF $y THEN $z := FALSE; END_IF; END_IF;',
    '$y := LDP(TRUE, $a) OR ANDF($b, $c);',
    '$z := OUT($a AND $b, $y);',
    'SET(ORP($a, $b), $y); RST(INV($c) AND $d, $y);',
    'PLS($a, $y); PLF(MEP($b), $z); FF($c, $y);',
    'IF $a THEN PLS($b, $y); END_IF;',
  ],
};

// Each reaches the same bits by another way, calls the CPU, or fails.
const BARRIERS = {
  list: [
    'LD $a; MOV K4M8 K4M40',
    'LD $a; INC K2M100',
    'LD $a; OUT M16Z0',
    'LDI M3Z0; OUT $y',
    'LD $a; OUT M0Z1',
    'LD DX5; OUT $y',
    'LD $a; OUT DY7',
    'LD $a; OUT D0.3; LD D0.3; OUT $y',
    'LD= K1M4 K3; OUT $y',
  ],
  st: [
    'K4M40 := K4M8;',
    'bits[Z0] := $a;',
    '$y := bits[Z0 + 9];',
    'bits[Z1] := $a;',
    '$y := DX5;',
    'DY7 := $a;',
    'D0.3 := $a; $y := D0.3;',
    'bits[20] := NOT named;',
    'FOR D1 := 0 TO 2 DO M1 := NOT M1; M2 := NOT M2; M3 := NOT M3; M4 := NOT M4; M5 := M5 XOR M1; END_FOR;',
  ],
};

const FRAMES = {
  list: ['$', '$', 'LD X1; MC N0 M500; $; MCR N0', 'LD X2; CJ P#; $; P#'],
  st: ['$', '$', 'MC(X1, 0, M500); $ MCR(TRUE, 0);', 'IF X2 THEN $ END_IF;'],
};

type Language = keyof typeof RUNGS;

const column = (devices: string[]) =>
  fc.record({
    device: fc.constantFrom(...devices),
    first: fc.oneof(fc.nat(40), fc.nat(POINTS - 1)),
    stride: fc.constantFrom(1, 1, 1, 1, 1, 0, 2, 3, -1, 22),
  });

/** A few rungs, repeated on devices that move by a stride each time. */
function block(language: Language) {
  const [contact, coil] = [column(['X', 'X', 'M', 'Y']), column(['M', 'M', 'Y'])];
  const columns = fc.record({ a: contact, b: contact, c: contact, d: contact, y: coil, z: coil });
  const rung = fc.tuple(fc.constantFrom(...RUNGS[language]), columns);
  const separator = language === 'list' ? '; ' : ' ';
  const spell = ([text, slots], turn: number) =>
    text.replace(/\$(\w)/g, (_, slot) => {
      const { device, first, stride } = slots[slot];
      return device + ((first + turn * stride + POINTS) % POINTS).toString(device === 'M' ? 10 : 16).toUpperCase();
    });
  return fc
    .record({
      rungs: fc.array(rung, { minLength: 1, maxLength: 2 }),
      turns: fc.integer({ min: 4, max: 36 }),
      barrier: fc.tuple(fc.constantFrom(...BARRIERS[language]), columns),
      barrierAt: fc.nat(70),
      frame: fc.constantFrom(...FRAMES[language]),
    })
    .map(({ rungs, turns, barrier, barrierAt, frame }) => {
      const body = Array.from({ length: turns }, (_, turn) =>
        [...rungs, ...(turn === barrierAt ? [barrier] : [])].map((each) => spell(each, turn)),
      );
      return frame.replace('$', body.flat().join(separator));
    });
}

function programOf(language: Language, blocks: string[], hasPoff: boolean) {
  if (language === 'st') {
    const labels = 'VAR bits AT M0 : ARRAY[0..99] OF BOOL; named AT M21 : BOOL; END_VAR';
    return { st: [labels, ...blocks, hasPoff ? 'POFF(FALSE, "MAIN");' : ''].join('\n') };
  }
  const numbered = blocks.map((text, at) => text.replaceAll('#', String(at)));
  return { list: [...numbered, hasPoff ? 'LD SM401; POFF "MAIN"' : 'NOP'].join('; ').replaceAll('; ', '\n') };
}

/** Gives all that errors, direct I/O and the next program would see in a few scans. */
function observe(program, optimisation, noise: Uint8Array) {
  const compiled = compileWith(program, optimisation);
  const memory = new DeviceMemory(compiled.layout);
  const { X, M, Z, D } = compiled.layout.devices;
  const seen: string[] = [];
  const note = (event: string) => {
    const hash = createHash('sha1').update(memory.bytes.subarray(X.address, D.end));
    for (const { address, end } of compiled.data) hash.update(memory.bytes.subarray(address, end));
    seen.push(`${event} ${hash.digest('hex')}`);
  };
  const cpu: Partial<Cpu> = {
    memory,
    raise: (code, site) => note(`${code} at ${compiled.sites[site].line}:${compiled.sites[site].column}`),
    refreshInputs: () => note('DX'),
    refreshOutputs: () => note('DY'),
  };
  const executable = new Executable(compiled, cpu as Cpu);
  executable.initialiseData();
  memory.words.set([7, -30000], Z.address / 2);
  for (let scan = 0; scan < 12; scan++) {
    memory.bytes.set(noise.subarray(scan * 97, scan * 97 + POINTS), X.address);
    if (scan % 3 === 0) memory.bytes.set(noise.subarray(scan * 53 + 9, scan * 53 + 9 + POINTS), M.address);
    if (scan === 7) executable.runWithCoilsOff(0);
    else executable.run(0);
    note('end');
  }
  return seen;
}

afterEach(() => jest.restoreAllMocks());

describe.each(['list', 'st'] as const)('bit logic in %s', (language) => {
  test('leaves the same memory whether it is packed or not', () => {
    const noise = Uint8Array.from(fc.sample(fc.boolean(), { seed: SEED, numRuns: 4 * POINTS }), Number);
    const used = [
      jest.spyOn(v128, 'store'),
      ...(['swizzle', 'loadLane', 'storeLane'] as const).map((name) => jest.spyOn(i8x16, name)),
    ];
    const programs = fc.array(block(language), { minLength: 8, maxLength: 8 });
    for (const [at, blocks] of fc.sample(programs, { seed: SEED, numRuns: 3, unbiased: true }).entries()) {
      const program = programOf(language, blocks, at % 3 === 2);
      const plain = observe(program, 'none', noise);
      expect(observe(program, undefined, noise)).toEqual(plain);
      if (at === 0) expect(observe(program, 'scalar', noise)).toEqual(plain);
    }
    for (const spy of used) expect(spy).toHaveBeenCalled();
  });

  test('shows an interrupt the rungs before some place, and none after it', () => {
    const COUNT = 2400;
    const shapes = {
      list: ['LDI X0\nOUT $', 'LDI X1\nANI X2\nOUT $'],
      st: ['$ := NOT X0;', '$ := NOT X1 AND NOT X2;'],
    }[language];
    const coil = (rung: number) => (rung % 2 === 0 ? rung / 2 : COUNT + rung);
    const rungs = Array.from({ length: COUNT }, (_, rung) => rung);
    const source = rungs.map((rung) => shapes[rung % 2].replace('$', `M${coil(rung)}`)).join('\n');
    const compiled = compileWith({ [language]: source }, undefined);
    const memory = new DeviceMemory(compiled.layout);
    const states: string[] = [];
    const attend = () =>
      states.push(rungs.map((rung) => memory.bytes[compiled.layout.devices.M.address + coil(rung)]).join(''));
    memory.setRegister(Register.attention, 1);
    new Executable(compiled, { memory, attend } as Partial<Cpu> as Cpu).run(0);
    expect(states.filter((state) => !/^1*0*$/.test(state))).toEqual([]);
    expect(states.some((state) => state.includes('10'))).toBe(true);
  });
});
