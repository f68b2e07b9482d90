import { setImmediate } from 'node:timers/promises';
import type { Edge } from '../../runtime/scan/virtual-machine';
import type { Target } from './target';
import type { VirtualTarget } from './virtual-target';

const SLICE_US = 10_000_000;
const SLICE_SCANS = 5000;

/**
 * The same target, with its long steps cut into slices that come to the same. The virtual clock never waits, so
 * without them no signal handler would run before the case was over. Throws the reason of `interrupt`.
 */
export function sliced(target: VirtualTarget, interrupt: AbortSignal): VirtualTarget {
  /** `run` gives true to end early. */
  const inSlices = async (whole: number, most: number, run: (part: number) => unknown): Promise<void> => {
    for (let left = whole; run(Math.min(left, most)) !== true && (left -= most) > 0;) {
      await setImmediate();
      interrupt.throwIfAborted();
    }
  };
  const slow: Partial<Target> = {
    wait: (us) => inSlices(us, SLICE_US, (part) => target.wait(part)),
    scan: (count) => inSlices(count, SLICE_SCANS, (part) => target.scan(part)),
    pulses: (bit, train) =>
      inSlices(train.count, Math.ceil(SLICE_US / (train.highUs + train.lowUs)), (count) =>
        target.pulses(bit, { ...train, count }),
      ),
    async until(points, holds, withinUs) {
      await inSlices(withinUs, SLICE_US, (part) => holds(target.until(points, holds, part)));
      return target.read(points);
    },
    async measure(bit, duringUs) {
      const edges: Edge[][] = [];
      await inSlices(duringUs, SLICE_US, (part) => void edges.push(target.measure(bit, part)));
      return edges.flat();
    },
  };
  return new Proxy(target, {
    get(_, key): unknown {
      const member: unknown = Reflect.get(Object.hasOwn(slow, key) ? slow : target, key);
      return typeof member === 'function' ? member.bind(target) : member;
    },
  });
}
