// Where each CPU's shared memory lies.
import type { Area, CpuArea, Layout } from '../memory/layout';
import { describeRanges, rangeHolding, READABLE, SYSTEM_AREA, unitOfCpu, WRITABLE, type WordRange } from './memory-map';

export function cpuAtUnit({ cpus }: Layout, unit: number): CpuArea | undefined {
  if (cpus === undefined) return undefined;
  for (let index = 0; index < cpus.length; index++) if (cpus[index].head === unit * 16) return cpus[index];
  return undefined;
}

export const cpuNumbered = (layout: Layout, number: number): CpuArea | undefined =>
  cpuAtUnit(layout, unitOfCpu(number));

export const cpuHolding = ({ cpus }: Layout, address: number): CpuArea | undefined =>
  cpus?.find(({ buffer }) => address >= buffer.address && address < buffer.end);

export function areaOf({ buffer }: CpuArea, { first, count }: WordRange): Area {
  return { address: buffer.address + 2 * first, points: count, end: buffer.address + 2 * (first + count) };
}

/** What a device, with its index and its count, may not leave. So no index leads a write into the system area. */
export function stretchesOf(cpu: CpuArea): readonly WordRange[] {
  return cpu.isOwn ? [SYSTEM_AREA, ...WRITABLE] : cpu.ranges;
}

/** Completes a sentence about words that are not within the CPU's `ranges`. */
export function whyUnreadable(cpu: CpuArea, first: number, count = 1): string {
  if (!rangeHolding(READABLE, first, count)) return `CPU shared memory is ${describeRanges(READABLE)}.`;
  const refreshed = describeRanges(cpu.ranges);
  return `of CPU ${cpu.number}, ${refreshed} are refreshed. See cpus.peers.${cpu.number}.ranges.`;
}
