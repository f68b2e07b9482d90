// The shared memory that carries a batch of requests to the scan thread, and their answers back.
//
// A batch is requests end to end. A request is a header, then its items. An item is a place, then its bytes.

/** The words at the start of the mailbox. The stage is a bell, so the word after it belongs to `Wakeups`. See also `SequenceLock`. */
export const Box = { stage: 0, requests: 2, sequence: 3, first: 4 } as const;
export const Stage = { empty: 0, posted: 1, serving: 2, answered: 3 } as const;

/** The words of a request's header. For a change of mode, `items` is 0 and `mode` indexes `MODE_REQUESTS`; for a clear, `CLEARS`. */
export const Header = { verb: 0, items: 1, mode: 2, refusal: 3, refusedItem: 4, words: 5 } as const;
export const Verb = { read: 0, write: 1, mode: 2, clear: 3 } as const;
export const MODE_REQUESTS = ['run', 'stop', 'pause', 'reset'] as const;
export const REFUSALS = [
  undefined,
  'real-input',
  'pulse-output',
  'stop-error',
  'not-stopped',
  'shared-memory',
] as const;

export const Item = { shape: 0, address: 1, detail: 2, length: 3, words: 4 } as const;

const MAILBOX_BYTES = 256 * 1024;

export function itemWords(length: number): number {
  return Item.words + ((length + 3) >> 2);
}

export class Mailbox {
  readonly words: Int32Array;
  readonly bytes: Uint8Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(MAILBOX_BYTES);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
    this.bytes = new Uint8Array(buffer);
  }

  get stage(): number {
    return Atomics.load(this.words, Box.stage);
  }

  /** False when the other thread moved it first. */
  move(from: number, to: number): boolean {
    return Atomics.compareExchange(this.words, Box.stage, from, to) === from;
  }
}
