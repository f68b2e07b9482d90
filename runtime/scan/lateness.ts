/** A percentile is the top of its bucket: exact below 32 µs, and at most a sixteenth too high above. */
export interface Lateness {
  readonly count: number;
  readonly p50Us: number;
  readonly p99Us: number;
  readonly maxUs: number;
}

/** Each doubling of the time is split into 2 ** STEP_BITS buckets. */
const STEP_BITS = 4;
const STEPS = 1 << STEP_BITS;
/** Covers every difference of two stamps. */
const BUCKETS = (30 - STEP_BITS) * STEPS;
const MAX = BUCKETS;
/** A count this high halves them all, which keeps the percentiles, and keeps the counts small integers. */
const FULL = 2 ** 29;

function bucketOf(us: number): number {
  const shift = us < STEPS ? 0 : 31 - Math.clz32(us) - STEP_BITS;
  return shift * STEPS + (us >> shift);
}

function topOf(bucket: number): number {
  const shift = Math.max(0, (bucket >> STEP_BITS) - 1);
  return ((bucket - shift * STEPS + 1) << shift) - 1;
}

/** How late a thread was for its deadlines, in shared memory. One thread records; any may read or clear. */
export class LatenessHistogram {
  static readonly BYTES = (BUCKETS + 1) * Int32Array.BYTES_PER_ELEMENT;
  private readonly words: Int32Array;

  constructor(buffer: SharedArrayBuffer, byteOffset: number) {
    this.words = new Int32Array(buffer, byteOffset, BUCKETS + 1);
  }

  /** Does not allocate. */
  record(lateUs: number): void {
    const { words } = this;
    const us = lateUs < 0 ? 0 : lateUs;
    if (us > words[MAX]) words[MAX] = us;
    if (Atomics.add(words, bucketOf(us), 1) < FULL) return;
    for (let bucket = 0; bucket < BUCKETS; bucket++) words[bucket] >>= 1;
  }

  clear(): void {
    this.words.fill(0);
  }

  read(): Lateness {
    const counts = this.words.slice(0, BUCKETS);
    const maxUs = this.words[MAX];
    let count = 0;
    for (let bucket = 0; bucket < BUCKETS; bucket++) count += counts[bucket];
    const percentile = (percent: number): number => {
      let bucket = 0;
      for (let left = Math.ceil((count * percent) / 100); left > counts[bucket]; bucket++) left -= counts[bucket];
      return Math.min(maxUs, topOf(bucket));
    };
    return { count, p50Us: percentile(50), p99Us: percentile(99), maxUs };
  }
}
