// S.REFDVWRB, S.REFDVWRW, S.REFDVRDB and S.REFDVRDW (8.3).
import type { Network, Station } from '../../links/networks';
import { MASTER, SPECIAL_POINTS } from '../../links/plan';
import type { Layout } from '../../memory/layout';
import type { Cpu } from '../cpu';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { hasOddDigits } from '../support/digit-groups';

const { badModule, badDevice, outOfRange, noStation, notMaster, notRefreshed } = ErrorCode;
const LAST_UNIT = 0xfe;
/** The second word of the control data. */
const Type = { input: 1, output: 2, special: 3 } as const;
const NOWHERE = -1;

/** The bytes of one point. */
type Size = 1 | 2;

/** The address of `count` points from `offset` on, which must lie in one of the station's ranges. */
function remoteAddress(
  layout: Layout,
  station: Station,
  type: number,
  size: Size,
  offset: number,
  count: number,
): number {
  const { remote } = station.plan;
  if (!remote) return NOWHERE;
  const isInput = type === Type.input;
  const ranges = size === 1 ? (isInput ? remote.rx : remote.ry) : isInput ? remote.rwr : remote.rww;
  for (let index = 0, left = offset; index < ranges.length; left -= ranges[index++].count) {
    const range = ranges[index];
    if (left >= range.count) continue;
    return count > range.count - left ? NOWHERE : layout.devices[range.device].address + (range.first + left) * size;
  }
  return NOWHERE;
}

function specialAddress({ devices }: Layout, network: Network, size: Size, offset: number, count: number): number {
  if (count > SPECIAL_POINTS - offset) return NOWHERE;
  return (size === 1 ? devices.SB : devices.SW).address + (network.plan.special + offset) * size;
}

/** Works from the end at which overlapping ranges do no harm. */
function copy(data: Operand, address: number, count: number, size: Size, isWrite: boolean): void {
  const { bytes, words } = data.memory;
  const rises = isWrite === address < data.address;
  for (let step = 0; step < count; step++) {
    const at = rises ? step : count - 1 - step;
    if (size === 1 && isWrite) bytes[address + at] = data.bit(at);
    else if (size === 1) data.setBit(bytes[address + at], at);
    else if (isWrite) words[(address >> 1) + at] = data.int(at);
    else data.setInt(words[(address >> 1) + at], at);
  }
}

function accessor(size: Size, isWrite: boolean) {
  return (n1: Operand, control: Operand, data: Operand, n2: Operand, done: Operand, cpu: Cpu): number => {
    const { surroundings, memory } = cpu;
    if (cpu.interrupts.isServing || surroundings.refreshAccess.isBusy) return OK;
    const unit = n1.int();
    if (unit < 0 || unit > LAST_UNIT) return outOfRange;
    const network = cpu.io.networks.at(unit);
    if (!network) return surroundings.rack.slots[unit]?.slot === unit ? badModule : notMaster;
    if (network.plan.self !== MASTER) return notMaster;
    if (hasOddDigits(data) || surroundings.isLocal(data) || surroundings.isLocal(done)) return badDevice;
    const type = control.int(1);
    const offset = control.dint(1);
    const count = n2.dint();
    if (type < Type.input || type > Type.special || offset < 0 || count < 1) return outOfRange;
    if (count > memory.layout.bytes || !(size === 1 ? data.holdsBits(count) : data.holds(count))) return outOfRange;
    if (!done.holdsBits(2)) return outOfRange;
    const station = type === Type.special ? undefined : network.station(control.int(0));
    if (type !== Type.special && !station) return noStation;
    const address = station
      ? remoteAddress(memory.layout, station, type, size, offset, count)
      : specialAddress(memory.layout, network, size, offset, count);
    if (address === NOWHERE) return notRefreshed;
    // A write that failed must not reach the station when it rejoins.
    const isLost = station !== undefined && network.isLost(station);
    if (!isLost) copy(data, address, count, size, isWrite);
    surroundings.refreshAccess.start(done, isLost);
    return OK;
  };
}

const COMMON = { pulse: true, errors: [badModule, badDevice, outOfRange, noStation, notMaster, notRefreshed] };
const TARGET = { n1: reads('unit'), s1: reads('int', { length: 4 }) };
const COMPLETION = writes('bit', { block: true });
const UNITS = {
  1: { type: 'bit', options: { block: true, countedBy: 'n2' }, what: 'bits', devices: 'RX, RY or SB' },
  2: { type: 'int', options: { block: true, countedBy: 'n2', digits: true }, what: 'words', devices: 'RWr, RWw or SW' },
} as const;

function writing(name: string, section: string, size: Size): Declaration {
  const { type, options, what, devices } = UNITS[size];
  const access = accessor(size, true);
  return instruction({
    ...COMMON,
    name,
    section,
    summary: `Writes n2 ${what} from s2 to the refresh devices of the ${devices} that s1 names, and pulses d1.`,
    operands: { ...TARGET, s2: reads(type, options), n2: reads('dint'), d1: COMPLETION },
    run: ({ n1, s1, s2, n2, d1 }, cpu) => access(n1, s1, s2, n2, d1, cpu),
  });
}

function reading(name: string, section: string, size: Size): Declaration {
  const { type, options, what, devices } = UNITS[size];
  const access = accessor(size, false);
  return instruction({
    ...COMMON,
    name,
    section,
    summary: `Reads n2 ${what} to d1 from the refresh devices of the ${devices} that s1 names, and pulses d2.`,
    operands: { ...TARGET, d1: writes(type, options), n2: reads('dint'), d2: COMPLETION },
    run: ({ n1, s1, d1, n2, d2 }, cpu) => access(n1, s1, d1, n2, d2, cpu),
  });
}

export const REFRESH_DEVICES: readonly Declaration[] = [
  writing('S.REFDVWRB', '8.3.1', 1),
  writing('S.REFDVWRW', '8.3.2', 2),
  reading('S.REFDVRDB', '8.3.3', 1),
  reading('S.REFDVRDW', '8.3.4', 2),
];
