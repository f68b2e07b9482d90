// The exchange between the peer layer on the main thread and the scan. The scan's end is `peer-copy.ts`.
import { FrameExchange } from '../memory/frame-exchange';
import type { Layout } from '../memory/layout';
import { wordsIn, type WordRange } from './memory-map';

/** 'waiting' lasts until the first exchange ends. A 'simulated' peer's memory is whatever is written to the copy. */
export const PeerState = { waiting: 0, online: 1, lost: 2, simulated: 3 } as const;

/** One peer's shared memory, which can cross threads. */
export interface PeerImage {
  readonly number: number;
  readonly ranges: readonly WordRange[];
  readonly state: SharedArrayBuffer;
  readonly blocks: SharedArrayBuffer;
}

export function createPeerImages({ cpus = [] }: Layout): PeerImage[] {
  return cpus
    .filter(({ isOwn }) => !isOwn)
    .map(({ number, ranges }) => ({
      number,
      ranges,
      state: new SharedArrayBuffer(4),
      blocks: FrameExchange.allocate(wordsIn(ranges)),
    }));
}

/** The main thread's end; make one for each of `SharedState.peers`. */
export class PeerSide {
  readonly number: number;
  /** What to read of the peer's `U3En\G`. Empty for a peer that has no shared memory: publish an empty block. */
  readonly ranges: readonly WordRange[];
  private readonly state: Int32Array;
  private readonly blocks: FrameExchange;
  private readonly block: Int32Array;

  constructor(image: PeerImage) {
    this.number = image.number;
    this.ranges = image.ranges;
    this.state = new Int32Array(image.state);
    this.blocks = new FrameExchange(image.blocks);
    this.block = new Int32Array(wordsIn(image.ranges));
  }

  /** The words of `ranges` end to end, low byte first, all from one END of the peer. A lost peer is thereby back. */
  publish(bytes: Uint8Array): void {
    const { block } = this;
    if (bytes.length !== 2 * block.length)
      throw new RangeError(`${bytes.length} bytes are not the ${block.length} words of CPU ${this.number}`);
    for (let at = 0; at < block.length; at++) block[at] = bytes[2 * at] | (bytes[2 * at + 1] << 8);
    this.blocks.send(block);
    Atomics.store(this.state, 0, PeerState.online);
  }

  /** It does not answer, or refuses the read. Say so after a failed first try too: the first scan waits for that. */
  lose(): void {
    Atomics.store(this.state, 0, PeerState.lost);
  }

  /** The peer is there and in RUN, and outside writes to its `U3En\G` stand for its program. */
  simulate(): void {
    Atomics.store(this.state, 0, PeerState.simulated);
  }
}
