// Where each CPU's shared memory lies.
import { liesIn, type Area, type CpuArea, type Layout } from '../memory/layout';
import { describeRanges, rangeHolding, READABLE, unitOfCpu, WRITABLE, type WordRange } from './memory-map';

export function cpuAtUnit({ cpus }: Layout, unit: number): CpuArea | undefined {
  if (cpus === undefined) return undefined;
  for (let index = 0; index < cpus.length; index++) if (cpus[index].head === unit * 16) return cpus[index];
  return undefined;
}

export const cpuNumbered = (layout: Layout, number: number): CpuArea | undefined =>
  cpuAtUnit(layout, unitOfCpu(number));

export const cpuHolding = ({ cpus }: Layout, address: number): CpuArea | undefined =>
  cpus?.find(({ buffer }) => liesIn(address, buffer));

export function areaOf({ buffer }: CpuArea, { first, count }: WordRange): Area {
  return { address: buffer.address + 2 * first, points: count, end: buffer.address + 2 * (first + count) };
}

/** What a device at this word may not leave, with its index and its count. So none strays into the system area. */
export function stretchAt(cpu: CpuArea, word: number): Area | undefined {
  const range = rangeHolding(cpu.isOwn ? [...WRITABLE, ...READABLE] : cpu.ranges, word);
  return range && areaOf(cpu, range);
}

/** Completes a sentence about words that are not within the CPU's `ranges`. */
export function whyUnreadable(cpu: CpuArea, first: number, count = 1): string {
  if (!rangeHolding(READABLE, first, count)) return `CPU shared memory is ${describeRanges(READABLE)}.`;
  const refreshed = describeRanges(cpu.ranges);
  return `what is refreshed of CPU ${cpu.number} is ${refreshed}. See cpus.peers.${cpu.number}.ranges.`;
}
