import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import type { Mode } from '../../../runtime/scan/status';
import { CommandError } from '../../common/command-error';
import type { Undo } from './mc-undo';

export interface Hold {
  /** Named as a device. */
  readonly bit: Point;
  readonly level: number;
  /** What it gets when it is released. */
  readonly restored: number;
  readonly isStuck: boolean;
  /** The case's count of scans once the write was made. */
  readonly since: number;
}

/** A written Y shows in the field from the next output refresh on. */
const SCANS_TO_SHOW = 2;

/** The X and Y that a case has written over MC protocol, which has no forces: each stays only if nothing else writes it. */
export class McHolds {
  readonly all = new Map<string, Hold>();

  /** An X gets its first level back. A Y is never turned on by a release. */
  add(bit: Point, level: number, before: number, isStuck: boolean): void {
    const earlier = this.all.get(bit.text)?.restored ?? before;
    const restored = bit.device === 'X' ? earlier : Math.min(earlier, level);
    this.all.set(bit.text, { bit, level, restored, isStuck, since: Infinity });
  }

  /** The holds that were added are in the CPU now. */
  confirm(scans: number): void {
    for (const [device, hold] of this.all) if (hold.since === Infinity) this.all.set(device, { ...hold, since: scans });
  }

  /** After a reset, which has cleared the outputs, and may have cleared the inputs. */
  afterReset(): Hold[] {
    for (const [device, hold] of this.all) {
      if (hold.bit.device === 'X' || hold.isStuck) this.all.set(device, { ...hold, since: Infinity });
      else this.all.delete(device);
    }
    return [...this.all.values()];
  }

  /** `levels` are in the order of `all`. A case must not go on as if a level held that does not. */
  check(levels: readonly Value[], mode: Mode | undefined, scans: number): void {
    [...this.all.values()].forEach((hold, at) => {
      const { bit, level, since } = hold;
      if (mode !== 'run') this.all.set(bit.text, { ...hold, since: Math.max(since, scans) });
      if (mode !== 'run' || scans < since + SCANS_TO_SHOW || levels[at] === level) return;
      const writer = bit.device === 'X' ? 'an input refresh' : 'the program';
      throw new CommandError(
        `${bit.text} did not stay at ${level}: ${writer} overwrites it, and MC protocol cannot force`,
      );
    });
  }

  levelsToRestore(devices: Iterable<string> = this.all.keys()): Undo['levels'] {
    return [...devices].flatMap((device) => {
      const hold = this.all.get(device);
      return hold ? [[device, String(hold.restored)] as const] : [];
    });
  }
}
