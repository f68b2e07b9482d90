const SPARE = 0;
const WRITING = 1;
const READING = 2;
const HEADER_WORDS = 3;
const FRESH = 4;

/**
 * Hands whole frames from one thread to another, and neither ever waits. Each side owns a buffer and swaps it with
 * a spare one, so the reader sees the newest whole frame and never a part of one.
 */
export class FrameExchange {
  private readonly header: Int32Array;
  private readonly frames: Int32Array[];

  static allocate(words: number): SharedArrayBuffer {
    const buffer = new SharedArrayBuffer((HEADER_WORDS + 3 * words) * 4);
    new Int32Array(buffer).set([SPARE, WRITING, READING]);
    return buffer;
  }

  constructor(buffer: SharedArrayBuffer) {
    const words = (buffer.byteLength / 4 - HEADER_WORDS) / 3;
    this.header = new Int32Array(buffer, 0, HEADER_WORDS);
    this.frames = [0, 1, 2].map((index) => new Int32Array(buffer, (HEADER_WORDS + index * words) * 4, words));
  }

  send(frame: Int32Array): void {
    const { header } = this;
    this.frames[header[WRITING]].set(frame);
    header[WRITING] = Atomics.exchange(header, SPARE, header[WRITING] | FRESH) & ~FRESH;
  }

  /** Moves `received` on to the newest frame. False when there is none newer. */
  receive(): boolean {
    const { header } = this;
    // A plain read, which costs far less. It is the exchange that makes the frame visible.
    if ((header[SPARE] & FRESH) === 0) return false;
    header[READING] = Atomics.exchange(header, SPARE, header[READING]) & ~FRESH;
    return true;
  }

  get received(): Int32Array {
    return this.frames[this.header[READING]];
  }
}
