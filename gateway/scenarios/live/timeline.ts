import { setTimeout as sleep } from 'node:timers/promises';
import type { Value } from '../../../runtime/points/values';
import type { Mode } from '../../../runtime/scan/status';
import type { Moment } from '../../control/cases/moments';

export interface Seen {
  readonly mode: Mode;
  /** Never empty. */
  readonly moments: readonly Moment[];
}

const POLL_MS = 4;
const SLOW_POLL_MS = 25;

/**
 * Where a case stands among a gateway's scans. The gateway runs on while the case thinks, so the case may stand in the
 * past: `until` and `scan` go through what has happened since, and stop at the scan where the virtual clock would.
 */
export class Timeline {
  /** The moment at which the last step ended. */
  present: Moment = { scan: 0, cpuMs: 0, lost: 0, values: [] };
  mode: Mode | undefined;
  /** Whether the last `until` went by changes that it did not see. */
  hasMissed = false;
  /** What is known to have come after `present`, the latest first. */
  private coming: Moment[] = [];

  constructor(
    private readonly look: () => Promise<Seen>,
    private readonly scanMs: number,
  ) {}

  /** Skips to the last of these moments. */
  jump({ mode, moments }: Seen): void {
    this.mode = mode;
    this.present = moments[moments.length - 1];
    this.coming = [];
    this.hasMissed = false;
  }

  /** All the values as they are now. The case stays where it is. */
  async latest(): Promise<readonly Value[]> {
    const { mode, moments } = await this.look();
    this.mode = mode;
    this.coming = moments.toReversed().concat(this.coming);
    return this.coming[0].values;
  }

  /** Until that time has passed on the CPU's clock too, so that a timer of that length has seen it. */
  async wait(ms: number): Promise<void> {
    const end = performance.now() + ms;
    this.jump(await this.look());
    const start = this.present.cpuMs;
    const isBehind = (): boolean => ((this.present.cpuMs - start) | 0) < ms - this.scanMs;
    for (let left = ms; left > 0 || isBehind(); left = end - performance.now()) {
      await sleep(Math.min(left, SLOW_POLL_MS));
      this.jump(await this.look());
    }
  }

  /** Outside RUN the same time passes. */
  async scan(count: number): Promise<void> {
    const last = this.present.scan + count;
    for (;;) {
      const next = await this.peek();
      if (next.scan > last && !next.lost) break;
      this.step();
      if (next.scan >= last) return;
      if (this.coming.length === 0 && this.mode !== 'run') return this.wait((last - next.scan) * this.scanMs);
    }
    const cpuMs = this.present.cpuMs + Math.floor((last - this.present.scan) * this.scanMs);
    this.present = { ...this.present, scan: last, cpuMs: Math.min(cpuMs, (await this.peek()).cpuMs) };
  }

  /** On the virtual clock a scan is due as the step begins. Here it may be a scan time away, so that is allowed for. */
  async until(holds: (values: readonly Value[]) => boolean, withinMs: number): Promise<void> {
    const { scan, cpuMs } = this.present;
    this.hasMissed = false;
    while (!holds(this.present.values)) {
      const next = await this.peek();
      const isFirstScan = next.scan === scan + 1 && this.present.scan === scan;
      if (!isFirstScan && ((next.cpuMs - cpuMs) | 0) > withinMs + this.scanMs) {
        this.present = { ...this.present, cpuMs: Math.max(this.present.cpuMs, cpuMs + Math.ceil(withinMs)) };
        return;
      }
      this.hasMissed ||= next.lost > 0;
      this.step();
    }
  }

  private async peek(): Promise<Moment> {
    if (this.coming.length === 0) {
      await sleep(POLL_MS);
      await this.latest();
    }
    return this.coming[this.coming.length - 1];
  }

  private step(): void {
    this.present = this.coming.pop() ?? this.present;
  }
}
