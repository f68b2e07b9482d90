// What the main thread wants followed. A cell is one byte of device memory: a bit, or a part of a word.
import { FIXED_AREAS, liesIn, type Layout } from '../memory/layout';
import { IO_POINTS } from '../memory/slot-set';

const { X, Y } = FIXED_AREAS;

/** Beside every X and Y. */
export const MOST_CELLS = 4096;

export const ListWord = {
  /** Main thread. Odd while the list is being written. */
  revision: 0,
  /** Main thread. 0 when nothing is watched. */
  isActive: 1,
  cellCount: 2,
  /** Scan thread: the revision whose levels it has reported. The tick follows it. */
  adopted: 3,
  /** Scan thread: counts online changes, each of which may move labels. */
  programs: 4,
  /** Tick thread: a stamp up to which every edge has been passed on, or NONE. */
  settled: 5,
} as const;
const WORDS = 8;

export const isInput = (address: number): boolean => liesIn(address, X);
export const isOutput = (address: number): boolean => liesIn(address, Y);
/** An online change may move it. */
export const isLabel = (address: number, { programData }: Layout): boolean => liesIn(address, programData);

export class WatchList {
  readonly words: Int32Array;
  /** The addresses that are neither X nor Y. */
  readonly cells: Int32Array;
  /** 1 for each that is watched. */
  readonly inputs: Uint8Array;
  readonly outputs: Uint8Array;

  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer(4 * (WORDS + MOST_CELLS) + 2 * IO_POINTS);
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer, 0, WORDS);
    this.cells = new Int32Array(buffer, 4 * WORDS, MOST_CELLS);
    this.inputs = new Uint8Array(buffer, 4 * (WORDS + MOST_CELLS), IO_POINTS);
    this.outputs = new Uint8Array(buffer, 4 * (WORDS + MOST_CELLS) + IO_POINTS, IO_POINTS);
  }

  /** Main thread. Both other threads then report every level afresh, and mark that with the revision given here. */
  publish(addresses: Iterable<number>): number {
    const { words } = this;
    // Built aside, since the tick goes on reading the flags.
    const [inputs, outputs] = [new Uint8Array(IO_POINTS), new Uint8Array(IO_POINTS)];
    const cells: number[] = [];
    for (const address of addresses) {
      if (isInput(address)) inputs[address - X.address] = 1;
      else if (isOutput(address)) outputs[address - Y.address] = 1;
      else cells.push(address);
    }
    Atomics.add(words, ListWord.revision, 1);
    this.inputs.set(inputs);
    this.outputs.set(outputs);
    this.cells.set(cells);
    words[ListWord.cellCount] = cells.length;
    words[ListWord.isActive] = Number(cells.length > 0 || inputs.includes(1) || outputs.includes(1));
    return Atomics.add(words, ListWord.revision, 1) + 1;
  }
}
