export interface Rate {
  readonly burst: number;
  /** One more is allowed after each of these. */
  readonly everyMs: number;
}

const MOST_KEYS = 4096;

/** A token bucket for each key, kept as the time at which it will be full again. */
export class Allowance {
  private readonly fullAt = new Map<string, number>();

  constructor(
    private readonly rate: Rate,
    private readonly now: () => number = () => performance.now(),
  ) {}

  /** 0 when one can be taken now. */
  waitMs(key: string): number {
    const { burst, everyMs } = this.rate;
    return Math.max(0, (this.fullAt.get(key) ?? -Infinity) - this.now() - (burst - 1) * everyMs);
  }

  /** A negative count gives back. */
  take(key: string, count = 1): void {
    const { fullAt } = this;
    fullAt.set(key, Math.max(fullAt.get(key) ?? -Infinity, this.now()) + count * this.rate.everyMs);
    // The fullest goes, so that a flood of new keys frees none that is used up.
    if (fullAt.size > MOST_KEYS)
      fullAt.delete([...fullAt].reduce((one, other) => (other[1] < one[1] ? other : one))[0]);
  }
}
