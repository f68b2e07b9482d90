import fc from 'fast-check';
import { Executable } from '../../../runtime/compiler/executable';
import { STANDARD_BLOCKS } from '../../../runtime/compiler/library/blocks';
import type { Cpu } from '../../../runtime/instructions/cpu';
import { DeviceMemory } from '../../../runtime/memory/device-memory';
import { Register } from '../../../runtime/memory/registers';
import { compileWith, powerOn } from '../../support/scenario';

// M4 and M5 overwrite a block's outputs before the call.
const TIMER =
  'IF M4 THEN #.Q := M1; END_IF; IF M5 THEN #.ET := T#2ms; END_IF; #(@IN := M0, PT := INT_TO_TIME(D0)); D1# := TIME_TO_INT(#.ET);';
const counter = (inputs) =>
  `IF M4 THEN #.Q := M1; END_IF; IF M5 THEN #.CV := D0; END_IF; #(@${inputs}, PV := D0, CV => D1#);`;
const TRIGGER = 'IF M4 THEN #.Q := M1; END_IF; #(@CLK := M0);';
const CALLS = Object.entries({
  TON: TIMER,
  TOF: TIMER,
  TP: TIMER,
  CTU: counter('CU := M0, R := M3'),
  CTD: counter('CD := M0, LD := M3'),
  R_TRIG: TRIGGER,
  F_TRIG: TRIGGER,
}).flatMap(([type, call]) => [
  [type, call.replace('@', '')],
  [`${type}_E`, call.replace('@', 'EN := NOT M2, ENO => M2#, ')],
]);
const OWN = `FUNCTION_BLOCK Own VAR_INPUT skip : BOOL; n : INT; END_VAR VAR_IN_OUT total : INT; END_VAR
  IF skip AND n > 1 THEN RETURN; END_IF; total := total + n; END_FUNCTION_BLOCK
  VAR own : Own; END_VAR`;
const ST = [
  OWN,
  ...CALLS.map(([type], at) => `VAR block${at} : ${type}; END_VAR`),
  ...CALLS.map(([, call], at) =>
    `${call} M1# := #.Q;`
      .replace(/([DM][12])#/g, `$1${at + 10}`)
      .replaceAll('#.', `block${at}.`)
      .replace('#(', `block${at}(`),
  ),
  'own(skip := M0, n := D0, total := D1); D2 := own.n;',
].join('\n');

function trace(optimisation: 'none' | undefined) {
  const compiled = compileWith({ st: ST }, optimisation);
  const memory = new DeviceMemory(compiled.layout);
  const executable = new Executable(compiled, { memory } as Cpu);
  const { M, D } = compiled.layout.devices;
  executable.initialiseData();
  memory.setRegister(Register.timerStepUs, 1000);
  return fc.sample(fc.nat(23), { seed: 1131, numRuns: 2000, unbiased: true }).map((event, scan) => {
    memory.bytes.fill(0, M.address + 2, M.address + 6);
    if (event < 9) memory.bytes[M.address + (event < 6 ? event : 0)] ^= 1;
    if (event === 9) memory.words[D.address / 2] = (scan % 6) - 1;
    memory.setRegister(Register.nowMs, scan);
    executable.run(0);
    return [M, D]
      .map(({ address }) => Buffer.from(memory.bytes.subarray(address, address + 256)).toString('hex'))
      .join();
  });
}

test('a block gives the same outputs when its calls at rest are skipped', () => {
  const skipping = trace(undefined);
  expect(new Set(skipping).size).toBeGreaterThan(100);
  const blocks = [...STANDARD_BLOCKS.values()].filter(({ atRest }) => atRest);
  const replaced = blocks.map((block) => jest.replaceProperty(block, 'atRest', ''));
  const plain = trace('none');
  for (const property of replaced) property.restore();
  expect(skipping).toEqual(plain);
});

test('POFF turns off a block that is at rest, so its delay starts again after PSCAN', () => {
  const plc = powerOn({
    programs: [
      { name: 'BOSS', st: "POFFP(X1, 'MAIN'); PSCANP(X2, 'MAIN');" },
      { name: 'MAIN', st: 'VAR delay : TON; END_VAR delay(IN := X0, PT := T#100ms); Y0 := delay.Q;' },
    ],
  });
  expect(plc.set({ X0: 1 }).wait(200).get('Y0')).toBe(1);
  expect(plc.set({ X1: 1 }).scan(3).get('Y0')).toBe(0);
  expect(plc.set({ X2: 1 }).wait(50).get('Y0')).toBe(0);
  expect(plc.wait(100).get('Y0')).toBe(1);
});
