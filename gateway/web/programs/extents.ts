// Stretches of memory, counted in bits so that `D0.A` and `D0.B` do not meet.
import { sizeOf } from '../../../runtime/memory/data-types';
import { Shape, type Location } from '../../../runtime/memory/location';

export interface Extent {
  readonly from: number;
  readonly to: number;
}

/** Repeats an extent `count` times, `stride` bytes apart. */
export interface Step {
  readonly count: number;
  readonly stride: number;
}

export const bytesExtent = (address: number, end: number): Extent => ({ from: address * 8, to: end * 8 });

/** What `count` values from there on cover. */
export function extentOf({ type, shape, address, detail }: Omit<Location, 'end'>, count = 1): Extent {
  if (shape === Shape.wordBit) return { from: address * 8 + detail, to: address * 8 + detail + count * sizeOf(type) };
  return bytesExtent(address, address + count * (shape === Shape.digits ? detail * 4 : sizeOf(type)));
}

/** The steps go from the outermost, and so the longest, inwards. */
export function meets({ from, to }: Extent, other: Extent, steps: readonly Step[] = []): boolean {
  if (to <= from) return false;
  if (steps.length === 0) return from < other.to && other.from < to;
  const [{ count, stride }, ...inner] = steps;
  const bits = stride * 8;
  const reach = inner.reduce((end, step) => end + (step.count - 1) * step.stride * 8, to);
  for (let at = Math.max(0, Math.floor((other.from - reach) / bits)); at < count && from + at * bits < other.to; at++)
    if (meets({ from: from + at * bits, to: to + at * bits }, other, inner)) return true;
  return false;
}
