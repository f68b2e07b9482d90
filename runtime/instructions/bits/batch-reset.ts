// BKRST.
import type { DeviceMemory } from '../../memory/device-memory';
import { ACCUMULATORS, type AccumulatorName } from '../../memory/devices';
import type { Area } from '../../memory/layout';
import { Shape } from '../../memory/location';
import { instruction, reads, writes } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { resetAnnunciator } from '../sequence/annunciators';
import { predictBits } from '../support/blocks';

const ACCUMULATOR_NAMES = Object.keys(ACCUMULATORS) as AccumulatorName[];
/** A TIMER or COUNTER label with no device starts with its current value, and its other parts follow. */
const ACCUMULATOR_LABEL_BYTES = 8;

function clear(memory: DeviceMemory, area: Area, size: number, first: number, count: number): void {
  memory.bytes.fill(0, area.address + first * size, area.address + (first + count) * size);
}

/** `s` is the current value of the first. */
function resetAccumulators(memory: DeviceMemory, s: Operand, count: number): number {
  const { devices, remainders } = memory.layout;
  for (let kind = 0; kind < ACCUMULATOR_NAMES.length; kind++) {
    const name = ACCUMULATOR_NAMES[kind];
    const { contact, coil, value } = ACCUMULATORS[name];
    if (!s.liesIn(devices[value])) continue;
    const first = (s.address - devices[value].address) >> 1;
    if (first + count > devices[value].points) return ErrorCode.outOfRange;
    clear(memory, devices[contact], 1, first, count);
    clear(memory, devices[coil], 1, first, count);
    clear(memory, devices[value], 2, first, count);
    if (name !== 'C') clear(memory, remainders[name], 4, first, count);
    return OK;
  }
  if (count * ACCUMULATOR_LABEL_BYTES > s.room()) return ErrorCode.outOfRange;
  memory.bytes.fill(0, s.address, s.address + count * ACCUMULATOR_LABEL_BYTES);
  return OK;
}

function resetBits(memory: DeviceMemory, s: Operand, count: number): number {
  if (!s.holdsBits(count)) return ErrorCode.outOfRange;
  for (let index = 0; index < count; index++) s.setBit(0, index);
  // All are off by now, so none of them can take the place that another leaves in the queue.
  const { F } = memory.layout.devices;
  if (s.liesIn(F)) for (let index = 0; index < count; index++) resetAnnunciator(memory, s.address - F.address + index);
  return OK;
}

export const BATCH_RESET = instruction({
  name: 'BKRST',
  section: '7.4.3',
  summary: 'Resets n bits, annunciators, timers or counters from s, as RST would each.',
  operands: { s: writes('timer', { block: true, countedBy: 'n', or: ['counter', 'bit'] }), n: reads('int') },
  pulse: true,
  errors: [ErrorCode.outOfRange],
  run({ s, n }, { memory }) {
    const count = n.int();
    if (count < 0) return ErrorCode.outOfRange;
    return s.shape === Shape.words ? resetAccumulators(memory, s, count) : resetBits(memory, s, count);
  },
  predict: ({ s, n }, layout) => predictBits(n, layout, s),
});
