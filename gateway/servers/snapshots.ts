import { rangeHolding, READABLE } from '../../runtime/cpus/memory-map';
import type { CpuArea } from '../../runtime/memory/layout';
import { AccessRefused, nameOf, type Run } from '../common/runs';
import { STAMP, TICKET, WINDOW_WORDS, WINDOWS } from '../mc/snapshot-window';

/** The most that is a multiple of WINDOWS and fits a word. */
const TICKETS = 0x10000 - (0x10000 % WINDOWS);

/** A server's end of `snapshot-window.ts`. */
export class Snapshots {
  private readonly windows: (Buffer | undefined)[] = [];
  /** The next to be taken comes first: one that was read to its stamp, or else the one that has lain longest. */
  private order = Array.from({ length: WINDOWS }, (_, window) => window);
  private round = 0;

  /** `readAll` gives the whole of the own shared memory. */
  constructor(private readonly readAll: (own: CpuArea) => Promise<Uint8Array>) {}

  static serves(runs: readonly Run[], { head }: CpuArea): boolean {
    return runs.every((run) => run.device === 'G' && run.head === head && run.unit === 'word' && run.first >= TICKET);
  }

  async read(runs: readonly Run[], own: CpuArea): Promise<Uint8Array[]> {
    const isTicket = runs.length === 1 && runs[0].first === TICKET && runs[0].count === 1;
    return isTicket ? [this.keep(await this.readAll(own))] : runs.map((run) => this.slice(run));
  }

  private keep(memory: Uint8Array): Uint8Array {
    const [window] = this.order;
    const snapshot = Buffer.from(memory.buffer, memory.byteOffset, memory.length);
    this.round = (this.round + WINDOWS) % TICKETS;
    snapshot.writeUInt16LE(this.round + window, 2 * STAMP);
    this.windows[window] = snapshot;
    this.note(window, false);
    return snapshot.subarray(2 * STAMP, 2 * STAMP + 2);
  }

  private slice(run: Run): Uint8Array {
    const [window, first] = [Math.floor(run.first / WINDOW_WORDS) - 1, run.first % WINDOW_WORDS];
    const snapshot = this.windows[window];
    if (!snapshot || !rangeHolding(READABLE, first, run.count))
      throw new AccessRefused('out-of-range', `no snapshot holds ${run.count} words from ${nameOf(run)} on`);
    this.note(window, first === STAMP && run.count === 1);
    return snapshot.subarray(2 * first, 2 * (first + run.count));
  }

  private note(window: number, isDone: boolean): void {
    const others = this.order.filter((each) => each !== window);
    this.order = isDone ? [window, ...others] : [...others, window];
  }
}
