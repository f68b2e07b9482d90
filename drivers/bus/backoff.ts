const FIRST_MS = 100;
const LONGEST_MS = 2000;

/** A pause that doubles with each failure. Times are those of `performance.now()`. */
export class Backoff {
  /** When to try again; 0 until something fails. */
  until = 0;
  private pauseMs = FIRST_MS;

  constructor(private readonly longestMs = LONGEST_MS) {}

  failed(now: number): void {
    this.until = now + this.pauseMs;
    this.pauseMs = Math.min(this.longestMs, 2 * this.pauseMs);
  }

  reset(): void {
    this.until = 0;
    this.pauseMs = FIRST_MS;
  }
}
