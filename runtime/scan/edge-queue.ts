import { IO_POINTS } from '../memory/slot-set';
import type { EdgeSink } from './ports';

/** Added to an X number, these make an entry the start of a force at that level, or its end. */
export const FORCE_EVENT = IO_POINTS;
export const UNFORCE_EVENT = 2 * IO_POINTS;

const WRITTEN = 0;
const READ = 1;
const LOST = 2;
const HEADER_WORDS = 4;
const CAPACITY = 4096;

/** Edges on their way from one thread to the tick. When it is full the newest are dropped, and counted. */
export class EdgeQueue {
  private readonly words: Int32Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer((HEADER_WORDS + 2 * CAPACITY) * 4);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer);
  }

  push(input: number, level: number, stamp: number): void {
    const { words } = this;
    const at = words[WRITTEN];
    const next = (at + 1) % CAPACITY;
    if (next === Atomics.load(words, READ)) {
      Atomics.add(words, LOST, 1);
      return;
    }
    words[HEADER_WORDS + 2 * at] = (input << 1) | level;
    words[HEADER_WORDS + 2 * at + 1] = stamp;
    Atomics.store(words, WRITTEN, next);
  }

  drain(sink: EdgeSink): void {
    const { words } = this;
    // A plain read first, since most ticks find nothing.
    if (words[READ] === words[WRITTEN]) return;
    const end = Atomics.load(words, WRITTEN);
    for (let at = words[READ]; at !== end; at = (at + 1) % CAPACITY) {
      const event = words[HEADER_WORDS + 2 * at];
      sink.edge(event >> 1, event & 1, words[HEADER_WORDS + 2 * at + 1]);
    }
    Atomics.store(words, READ, end);
  }

  get lost(): number {
    return this.words[LOST];
  }
}
