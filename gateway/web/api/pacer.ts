// The buses are polled on this thread too, so updates are made a slice at a time, with a rest between.

/** Work is counted in the characters of JSON that it makes. A slice holds what ten ordinary pages need. */
export const SLICE = 128 * 1024;
export const REST_MS = 40;

export interface Job {
  /** What it is expected to make. */
  readonly cost: number;
  /** The lowest goes first. */
  readonly rank: number;
  /** Gives what it did make. Never rejects. */
  run(): Promise<number>;
}

export class Pacer {
  private readonly waiting = new Set<Job>();
  private credit = SLICE;
  private timer: NodeJS.Timeout | undefined;

  add(job: Job): void {
    this.waiting.add(job);
  }

  remove(job: Job): void {
    this.waiting.delete(job);
  }

  /** Starts as many as there is room for now, in one turn. The others follow by themselves. */
  start(): void {
    if (this.credit <= 0) return;
    for (const job of [...this.waiting].sort((one, other) => one.rank - other.rank)) {
      if (this.credit <= 0) break;
      this.waiting.delete(job);
      this.spend(job.cost);
      void job.run().then((made) => this.finish(made - job.cost));
    }
  }

  /** For when no job is left. */
  reset(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.credit = SLICE;
  }

  private finish(excess: number): void {
    if (excess > 0) this.spend(excess);
    // The rest counts from the end of the work, which on a slow machine may itself take as long.
    this.timer?.refresh();
  }

  private spend(cost: number): void {
    this.credit -= cost;
    this.timer ??= setTimeout(() => this.refill(), REST_MS).unref();
  }

  private refill(): void {
    this.timer = undefined;
    this.credit = Math.min(this.credit + SLICE, SLICE);
    if (this.credit < SLICE) this.spend(0);
    this.start();
  }
}
