// The shared memory of one capture: what the main thread wants sampled, and a ring that the scan fills.
import type { CompiledProject } from '../compiler/compiled';
import type { Place } from '../scan/device-access';
import { listWords, writePlaces } from './places';

export const CAPTURE_SLOTS = 8;
export const MOST_CAPTURED = 256;
export const MOST_SAMPLE_BYTES = 4096;
const RING_BYTES = 256 * 1024;

/** With `trigger`, the last place is the trigger bit. */
export const When = { never: 0, scan: 1, change: 2, trigger: 3 } as const;

/**
 * `revision` is odd while the main thread writes the request. The ring counts once `adopted` equals it. `moved` says
 * that sampling has ended, because a label is no longer where the request has it.
 */
export const Word = { revision: 0, adopted: 1, moved: 2, when: 3, recordBytes: 4, head: 5, tail: 6, list: 7 } as const;

/** Byte offsets: a 64-bit real, two 32-bit integers, and the raw values. */
export const Record = { scan: 0, ms: 8, lost: 12, values: 16 } as const;

const WORDS = Word.list + listWords(MOST_CAPTURED + 1);

export interface RawSample {
  readonly scan: number;
  /** The CPU's millisecond counter. */
  readonly ms: number;
  readonly lost: number;
  readonly bytes: Uint8Array;
}

export interface SlotMemory {
  readonly buffer: SharedArrayBuffer;
  /** One word for all slots. It changes after each request, so END need not look at slots that are idle. */
  readonly requests: Int32Array;
}

export class CaptureSlot {
  readonly words: Int32Array;
  readonly list: Int32Array;
  readonly bytes: Uint8Array;
  readonly ints: Int32Array;
  readonly reals: Float64Array;
  private readonly requests: Int32Array;

  static allocateAll(): SlotMemory[] {
    const requests = new Int32Array(new SharedArrayBuffer(4));
    return Array.from({ length: CAPTURE_SLOTS }, () => ({
      buffer: new SharedArrayBuffer(RING_BYTES + 4 * WORDS),
      requests,
    }));
  }

  constructor({ buffer, requests }: SlotMemory) {
    this.requests = requests;
    this.bytes = new Uint8Array(buffer, 0, RING_BYTES);
    this.ints = new Int32Array(buffer, 0, RING_BYTES >> 2);
    this.reals = new Float64Array(buffer, 0, RING_BYTES >> 3);
    this.words = new Int32Array(buffer, RING_BYTES);
    this.list = this.words.subarray(Word.list);
  }

  /** The offset of the record after this one. */
  after(record: number, recordBytes: number): number {
    return record + 2 * recordBytes > RING_BYTES ? 0 : record + recordBytes;
  }

  get hasMoved(): boolean {
    return this.isAdopted && Atomics.load(this.words, Word.moved) !== 0;
  }

  /** Main thread. Samples that have not been taken are dropped. */
  request(when: number, places: readonly Place[], compiled: CompiledProject): void {
    const { words } = this;
    Atomics.add(words, Word.revision, 1);
    words[Word.when] = when;
    words[Word.recordBytes] = places.reduce((sum, { length }) => sum + length, Record.values + 7) & ~7;
    words[Word.tail] = 0;
    writePlaces(this.list, places, compiled);
    Atomics.add(words, Word.revision, 1);
    Atomics.add(this.requests, 0, 1);
  }

  /** Main thread. Empties the ring, oldest first. */
  take(): RawSample[] {
    if (!this.isAdopted) return [];
    const { words, ints } = this;
    const [head, size] = [Atomics.load(words, Word.head), words[Word.recordBytes]];
    const samples: RawSample[] = [];
    for (let at = words[Word.tail]; at !== head; at = this.after(at, size)) {
      samples.push({
        scan: this.reals[(at + Record.scan) >> 3],
        ms: ints[(at + Record.ms) >> 2],
        lost: ints[(at + Record.lost) >> 2],
        bytes: this.bytes.slice(at + Record.values, at + size),
      });
    }
    Atomics.store(words, Word.tail, head);
    return samples;
  }

  private get isAdopted(): boolean {
    return Atomics.load(this.words, Word.adopted) === Atomics.load(this.words, Word.revision);
  }
}
