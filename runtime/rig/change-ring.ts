const WRITTEN = 0;
const READ = 1;
const LOSSES = 2;
const HEADER_WORDS = 4;
const ENTRY_WORDS = 3;
/** Holds a report of every X, or of every Y and cell, with as much to spare. */
const CAPACITY = 32768;

/** In place of an address: every level has been reported for the revision that the value gives. */
export const REPORTED = -1;

/** Changes of cells, from one thread to the main one. They pass in batches, each whole or not at all. */
export class ChangeRing {
  private readonly words: Int32Array;
  private end = 0;
  private isSpoiled = false;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (HEADER_WORDS + ENTRY_WORDS * CAPACITY));
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
  }

  push(address: number, value: number, stamp: number): void {
    const { words } = this;
    const next = (this.end + 1) % CAPACITY;
    if (next === Atomics.load(words, READ)) {
      this.isSpoiled = true;
      return;
    }
    const at = HEADER_WORDS + ENTRY_WORDS * this.end;
    words[at] = address;
    words[at + 1] = value;
    words[at + 2] = stamp;
    this.end = next;
  }

  commit(): void {
    if (this.isSpoiled) {
      this.end = this.words[WRITTEN];
      this.isSpoiled = false;
      this.noteLoss();
    } else if (this.end !== this.words[WRITTEN]) {
      Atomics.store(this.words, WRITTEN, this.end);
    }
  }

  noteLoss(): void {
    Atomics.store(this.words, LOSSES, (this.words[LOSSES] + 1) & 0xfffffff);
  }

  /** Changes with each loss. */
  get losses(): number {
    return Atomics.load(this.words, LOSSES);
  }

  /** Main thread. */
  drain(take: (address: number, value: number, stamp: number) => void): void {
    const { words } = this;
    const end = Atomics.load(words, WRITTEN);
    for (let entry = words[READ]; entry !== end; entry = (entry + 1) % CAPACITY) {
      const at = HEADER_WORDS + ENTRY_WORDS * entry;
      take(words[at], words[at + 1], words[at + 2]);
    }
    Atomics.store(words, READ, end);
  }
}
