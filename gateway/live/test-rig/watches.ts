import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import type { ChangeStream, Follower } from '../../../runtime/rig/change-stream';
import { Refused } from '../../interface/gateway';
import { refusing } from '../../interface/refusing';
import type { Change, Changes, Gap, Watch } from '../../interface/rig';

const PUMP_MS = 2;
const TAKE_MS = 100;
const START_MS = 10_000;
/** What a watch keeps for a reader that has fallen behind. It also keeps one answer within a line of the control socket. */
export const MOST_WAITING = 65_536;

/** Runs the stream for as long as a watch is open. */
export class Watches {
  private readonly open = new Set<StreamWatch>();
  private timer: NodeJS.Timeout | undefined;

  constructor(readonly stream: ChangeStream) {}

  /** `programs` is the stream's count when the points were found, if any is a label. */
  add(points: readonly Point[], programs: number | undefined, onClose: () => void): StreamWatch {
    const { stream, open } = this;
    const watch = new StreamWatch(points, programs, () => {
      stream.remove(watch);
      open.delete(watch);
      onClose();
      if (open.size === 0) clearInterval(this.timer);
    });
    refusing(() => stream.add(watch));
    if (open.size === 0) this.timer = setInterval(() => this.pump(), PUMP_MS).unref();
    open.add(watch);
    return watch;
  }

  private pump(): void {
    const { stream } = this;
    stream.pump();
    for (const watch of this.open) watch.advance(stream.untilUs, stream.programs);
  }
}

class StreamWatch implements Watch, Follower {
  startUs = NaN;
  values: readonly Value[] = [];
  private untilUs = -Infinity;
  private changes: Change[] = [];
  private gaps: Gap[] = [];
  /** Set while there is no room: when that began, and the last value of each point that has changed since. */
  private overflow: { readonly fromUs: number; readonly values: Map<number, Value> } | undefined;
  private failure: Refused | undefined;
  private readonly waiters = new Set<() => void>();

  constructor(
    readonly points: readonly Point[],
    private readonly programs: number | undefined,
    private readonly leave: () => void,
  ) {}

  async started(): Promise<void> {
    await this.wait(() => !Number.isNaN(this.startUs), START_MS);
    if (Number.isNaN(this.startUs)) this.fail('the scan thread does not answer');
    if (this.failure) throw this.failure;
  }

  async take(byUs = Infinity): Promise<Changes> {
    await this.wait(() => this.changes.length + this.gaps.length > 0 || this.untilUs >= byUs, TAKE_MS);
    if (this.failure) throw this.failure;
    const { changes, gaps, untilUs, overflow } = this;
    [this.changes, this.gaps, this.overflow] = [[], [], undefined];
    if (overflow) {
      gaps.push({ fromUs: overflow.fromUs, toUs: untilUs });
      for (const [point, value] of overflow.values) changes.push({ atUs: untilUs, point, value });
    }
    return { changes, gaps, untilUs };
  }

  async close(): Promise<void> {
    this.fail('the watch has been closed');
  }

  start(atUs: number, values: Value[]): void {
    this.startUs = atUs;
    this.values = values;
  }

  change(atUs: number, point: number, value: Value): void {
    if (this.changes.length < MOST_WAITING) this.changes.push({ atUs, point, value });
    else (this.overflow ??= { fromUs: atUs, values: new Map() }).values.set(point, value);
  }

  gap(fromUs: number, toUs: number): void {
    const last = this.gaps.at(-1);
    // Joined when they touch, or when a reader has left too many.
    if (last && (last.toUs >= fromUs || this.gaps.length >= MOST_WAITING)) this.gaps.splice(-1, 1, { ...last, toUs });
    else this.gaps.push({ fromUs: Math.max(fromUs, this.startUs), toUs });
  }

  /** After each turn of the stream. */
  advance(untilUs: number, programs: number): void {
    this.untilUs = untilUs;
    if (this.programs !== undefined && programs !== this.programs)
      this.fail('the program was changed while one of its labels was being watched');
    for (const look of this.waiters) look();
  }

  private fail(message: string): void {
    if (this.failure) return;
    this.failure = new Refused(message);
    this.leave();
    for (const look of this.waiters) look();
  }

  private wait(isReady: () => boolean, limitMs: number): Promise<void> {
    return new Promise((resolve) => {
      const finish = (): void => {
        clearTimeout(timer);
        this.waiters.delete(look);
        resolve();
      };
      const look = (): void => {
        if (this.failure || isReady()) finish();
      };
      const timer = setTimeout(finish, limitMs);
      this.waiters.add(look);
      look();
    });
  }
}
