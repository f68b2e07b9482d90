// The shared memory that carries transfers to one peer from the scan, and their answers back, in order.
import { wakeups } from '../scan/wakeups';
import { REMOTE_DEVICES, type RemoteName } from './remote-device';

export const MOST_WORDS = 100;
/** More than there are blocks, and a power of two. */
export const RING_SLOTS = 64;
/** Counters wrap where V8 would begin to allocate. */
const COUNTER_MASK = 0x3fffffff;
/** `bell` and the word after it are those of `Wakeups.sleepAsync`. `resets` counts the CPU's. */
const Head = { bell: 0, posted: 2, answered: 3, resets: 4, ints: 8 } as const;
export const Field = { isWrite: 0, device: 1, number: 2, words: 3, status: 4, resets: 5, data: 6 } as const;
const SLOT_INTS = Field.data + MOST_WORDS / 2;

export const nextCount = (count: number): number => (count + 1) & COUNTER_MASK;

export interface Transfer {
  readonly device: RemoteName;
  readonly number: number;
  /** For a bit device, groups of 16 points. */
  readonly words: number;
  /** What to write. A read has none. */
  readonly bytes?: Uint8Array;
}

/** A slot is the scan's until it is posted, then the carrier's until it is answered. */
export class TransferRing {
  readonly ints: Int32Array;
  readonly words: Int16Array;
  readonly bytes: Uint8Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (Head.ints + RING_SLOTS * SLOT_INTS));
  }

  constructor(buffer: SharedArrayBuffer) {
    this.ints = new Int32Array(buffer);
    this.words = new Int16Array(buffer);
    this.bytes = new Uint8Array(buffer);
  }

  get posted(): number {
    return Atomics.load(this.ints, Head.posted);
  }

  get answered(): number {
    return Atomics.load(this.ints, Head.answered);
  }

  /** Where in `ints` the transfer with this count lies. */
  slot(count: number): number {
    return Head.ints + (count % RING_SLOTS) * SLOT_INTS;
  }

  /** The scan hands over the slot that it has filled in. */
  post(): void {
    const { posted } = this;
    this.ints[this.slot(posted) + Field.resets] = this.ints[Head.resets];
    Atomics.store(this.ints, Head.posted, nextCount(posted));
    this.ring();
  }

  /** The scan takes back all that the carrier has not begun. */
  withdraw(): void {
    Atomics.store(this.ints, Head.resets, nextCount(this.ints[Head.resets]));
  }

  /** The oldest transfer with no answer. */
  next(): Transfer | undefined {
    const { ints } = this;
    while (this.answered !== this.posted) {
      const slot = this.slot(this.answered);
      if (ints[slot + Field.resets] !== Atomics.load(ints, Head.resets)) {
        Atomics.store(ints, Head.answered, nextCount(this.answered));
        continue;
      }
      const words = ints[slot + Field.words];
      const data = 4 * (slot + Field.data);
      const bytes = ints[slot + Field.isWrite] ? this.bytes.slice(data, data + 2 * words) : undefined;
      return { device: REMOTE_DEVICES[ints[slot + Field.device]], number: ints[slot + Field.number], words, bytes };
    }
    return undefined;
  }

  /** Answers the transfer that `next` gave. */
  answer(status: number, read?: Uint8Array): void {
    const slot = this.slot(this.answered);
    this.ints[slot + Field.status] = status;
    if (read) this.bytes.set(read, 4 * (slot + Field.data));
    Atomics.store(this.ints, Head.answered, nextCount(this.answered));
  }

  /** Settles when there may be a transfer, or after `ring`. */
  async rung(): Promise<void> {
    const seen = Atomics.load(this.ints, Head.bell);
    if (this.answered === this.posted) await wakeups.sleepAsync(this.ints, seen);
  }

  ring(): void {
    Atomics.store(this.ints, Head.bell, nextCount(Atomics.load(this.ints, Head.bell)));
    wakeups.wakeAsync(this.ints);
  }
}
