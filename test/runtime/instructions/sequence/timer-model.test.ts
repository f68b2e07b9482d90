import fc from 'fast-check';
import { Executable } from '../../../../runtime/compiler/executable';
import type { Cpu } from '../../../../runtime/instructions/cpu';
import { DeviceMemory } from '../../../../runtime/memory/device-memory';
import { Register } from '../../../../runtime/memory/registers';
import { compileWith } from '../../../support/scenario';

const UNIT_US = 100_000;

function timer(isRetentive: boolean) {
  return (state, { on, setting, stepUs }) => {
    if (!on && !isRetentive) Object.assign(state, { contact: 0, value: 0, rest: 0 });
    if (on && !state.contact) {
      if (state.coil && state.value < setting) {
        state.rest += stepUs;
        state.value = Math.min(setting, state.value + Math.floor(state.rest / UNIT_US));
        state.rest %= UNIT_US;
      }
      state.contact = Number(state.value >= setting);
    }
    state.coil = on;
  };
}

function counter(isInBranch: boolean) {
  return (state, { on, setting, skips }) => {
    const wasOn = state.coil && (state.hasRun || !isInBranch);
    state.hasRun = !skips;
    if (skips && isInBranch) return;
    if (on && !state.contact) {
      if (!wasOn && state.value < Math.max(1, setting)) state.value++;
      state.contact = Number(state.value >= Math.max(1, setting));
    }
    state.coil = on;
  };
}

const step = fc.record({
  on: fc.constantFrom(0, 1, 1),
  skips: fc.constantFrom(0, 0, 0, 1),
  setting: fc.constantFrom(3, 3, 3, 9, 1, 0, -2),
  stepUs: fc.constantFrom(0, 30_000, 70_000, 250_000),
  written: fc.oneof(
    { weight: 3, arbitrary: fc.constant({}) },
    fc.record({ contact: fc.nat(1), coil: fc.nat(1), value: fc.integer({ min: -2, max: 4 }) }, { requiredKeys: [] }),
  ),
});

test.each([
  ['OUT_T(X0, TC0, D0);', 'T', timer(false)],
  ['OUT_T(X0, STC0, D0);', 'ST', timer(true)],
  ['OUT_C(X0, CC0, D0);', 'C', counter(false)],
  ['IF NOT X1 THEN OUT_C(X0, CC0, D0); END_IF;', 'C', counter(true)],
])('%s follows a model, whatever else writes to it', (st, device, model) => {
  const compiled = compileWith({ st, cpu: { devices: { ST: 16 } } }, undefined);
  const memory = new DeviceMemory(compiled.layout);
  const executable = new Executable(compiled, { memory } as Cpu);
  const { devices } = compiled.layout;
  const [contact, coil, value] = ['S', 'C', 'N'].map((part) => devices[device + part].address);
  const state = { contact: 0, coil: 0, value: 0, rest: 0 };
  const [actual, expected]: string[][] = [[], []];
  for (const inputs of fc.sample(step, { seed: 532, numRuns: 3000, unbiased: true })) {
    Object.assign(state, inputs.written);
    [memory.bytes[contact], memory.bytes[coil], memory.words[value / 2]] = [state.contact, state.coil, state.value];
    memory.bytes.set([inputs.on, inputs.skips], devices.X.address);
    memory.words[devices.D.address / 2] = inputs.setting;
    memory.setRegister(Register.timerStepUs, inputs.stepUs);
    executable.run(0);
    model(state, inputs);
    actual.push(`${memory.bytes[contact]} ${memory.bytes[coil]} ${memory.view.getInt16(value, true)}`);
    expected.push(`${state.contact} ${state.coil} ${state.value}`);
  }
  expect(actual).toEqual(expected);
});
