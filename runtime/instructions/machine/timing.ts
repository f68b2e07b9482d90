import type { Accumulator } from '../../compiler/inline';
import { i32 } from '../../compiler/wasm/operations';
import { Register } from '../../memory/registers';
import { isUserClock } from '../../scan/user-clocks';
import { instruction, modifies, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { predictWithin } from '../support/blocks';
import { commandChanged } from './calls';
import { drive, DRIVEN_WORDS, releaseDriven } from './driven-bits';

const GREATEST = 32767;
const MULTIPLIERS = Int32Array.of(1, 10, 100);
const SECOND_US = 1_000_000;
const TIMCHK_UNIT_US = 100_000;

/** The whole units that this scan adds. The microseconds left over stay in double word `slot` of the state. */
function unitsPassed(state: Operand, slot: number, unitUs: number): number {
  const total = state.dint(slot) + state.memory.register(Register.timerStepUs);
  state.setDint(total % unitUs, slot);
  return (total / unitUs) | 0;
}

/** The state of TTMR and TIMCHK: a double word of spare microseconds, then the last command. */
const Stopwatch = { spareSlot: 0, command: 2, words: 3 } as const;

const teachingTimer = instruction({
  name: 'TTMR',
  section: '6.8.3',
  summary: 'Stores in d the whole seconds for which the condition has been on, times 1, 10 or 100 for n of 0, 1 or 2.',
  operands: { n: reads('int'), d: modifies('int', { block: true }) },
  listOrder: ['d', 'n'],
  timing: 'every-scan',
  stateWords: Stopwatch.words,
  errors: [ErrorCode.outOfRange],
  run({ n, d }, _cpu, call) {
    if (call.command && !d.holds(2)) return ErrorCode.outOfRange;
    if (call.command && n.uint() >= MULTIPLIERS.length) return OK;
    const starts = commandChanged(call, Stopwatch.command);
    if (!call.command) return OK;
    if (starts) call.state.setDint(0, Stopwatch.spareSlot);
    const seconds = starts ? 0 : Math.min(GREATEST, d.int(1) + unitsPassed(call.state, Stopwatch.spareSlot, SECOND_US));
    d.setInt(Math.min(GREATEST, seconds * MULTIPLIERS[n.int()]));
    d.setInt(seconds, 1);
    return OK;
  },
});

const timeCheck = instruction({
  name: 'TIMCHK',
  section: '7.18.3',
  summary: 'Counts in s1 the tenths of a second for which the condition has been on, and turns d on at s2.',
  operands: { s1: modifies('int'), s2: reads('int'), d: modifies('bit') },
  timing: 'every-scan',
  stateWords: Stopwatch.words,
  errors: [ErrorCode.badValue],
  run({ s1, s2, d }, _cpu, call) {
    if (call.command && s2.int() < 0) return ErrorCode.badValue;
    const starts = commandChanged(call, Stopwatch.command);
    if (!call.command) return OK;
    if (starts) {
      call.state.setDint(0, Stopwatch.spareSlot);
      s1.setInt(0);
      d.setBit(0);
    } else if (s1.int() < s2.int()) {
      s1.setInt(Math.min(s2.int(), s1.int() + unitsPassed(call.state, Stopwatch.spareSlot, TIMCHK_UNIT_US)));
    }
    if (s1.int() >= s2.int()) d.setBit(1);
    return OK;
  },
  predict: ({ s2 }) => predictWithin(s2, 0),
});

/** STMR's four outputs, as bits of a pattern. */
const Output = { offDelay: 1, pulseAfterOff: 2, pulseAfterOn: 4, onAndOffDelay: 8, count: 4 } as const;
/** STMR's state after the driven bits: three double words, then two words. */
const Special = {
  spareSlot: DRIVEN_WORDS / 2,
  unitSlot: DRIVEN_WORDS / 2 + 1,
  timerSlot: DRIVEN_WORDS / 2 + 2,
  command: DRIVEN_WORDS + 6,
  outputs: DRIVEN_WORDS + 7,
  words: DRIVEN_WORDS + 8,
} as const;

const specialTimer = instruction({
  name: 'STMR',
  section: '6.8.4',
  summary:
    'Uses timer s, set to n, to drive four bits from d: an off-delay, a pulse after off, a pulse after on, and a delay of both edges.',
  operands: { s: modifies('timer'), n: reads('int'), d: modifies('bit', { length: Output.count }) },
  timing: 'every-scan',
  stateWords: Special.words,
  errors: [ErrorCode.outOfRange],
  emit({ s, d }, site) {
    const { coil, contact } = s.accumulator as Accumulator;
    const unit = site.cpu.lowTimerUs;
    return [
      [unit & 0xffff, unit >>> 16].map((half, at) => site.state(2 * Special.unitSlot + at).set(i32.const(half))),
      site.callHost(),
      coil.set(i32.or(d.get(1), d.get(2))),
      contact.set(d.get(0)),
    ];
  },
  run({ s, n, d }, _cpu, call) {
    const { state, command } = call;
    let outputs = state.int(Special.outputs);
    if (n.int() < 0) outputs = 0;
    else if (commandChanged(call, Special.command)) {
      outputs &= Output.onAndOffDelay;
      outputs |= Output.offDelay | (command ? Output.pulseAfterOn : Output.pulseAfterOff);
      state.setDint(0, Special.spareSlot);
      s.setInt(0);
    } else if (outputs & (Output.pulseAfterOn | Output.pulseAfterOff)) {
      s.setInt(Math.min(n.int(), s.int() + unitsPassed(state, Special.spareSlot, state.dint(Special.unitSlot))));
    }
    if (outputs !== 0 && s.int() >= n.int()) outputs = command ? Output.offDelay | Output.onAndOffDelay : 0;
    state.setInt(outputs, Special.outputs);
    state.setDint(s.address, Special.timerSlot);
    drive(state, d, 0, Output.count, outputs);
    return OK;
  },
  release(state, { memory }) {
    releaseDriven(state);
    const { TN, TS, TC } = memory.layout.devices;
    const timer = (state.dint(Special.timerSlot) - TN.address) >> 1;
    if (timer >= 0 && timer < TN.points) memory.bytes[TS.address + timer] = memory.bytes[TC.address + timer] = 0;
  },
});

const duty = instruction({
  name: 'DUTY',
  section: '7.18.2',
  summary: 'Sets the user clock d going: on for n1 scans, then off for n2.',
  operands: { n1: reads('int'), n2: reads('int'), d: writes('bit') },
  timing: 'rising',
  errors: [ErrorCode.badValue, ErrorCode.outOfRange],
  run({ n1, n2, d }, { memory, special }) {
    const sm = d.address - memory.layout.devices.SM.address;
    if (!isUserClock(sm)) return ErrorCode.outOfRange;
    if (n1.int() < 0 || n2.int() < 0) return ErrorCode.badValue;
    special.userClocks.start(sm, n1.int(), n2.int());
    return OK;
  },
  predict({ n1, n2, d }) {
    if (d.number !== undefined && (d.device !== 'SM' || !isUserClock(d.number))) return ErrorCode.outOfRange;
    return predictWithin(n1, 0) || predictWithin(n2, 0);
  },
});

export const TIMING: readonly Declaration[] = [teachingTimer, specialTimer, timeCheck, duty];
