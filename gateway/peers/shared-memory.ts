import { Information, wordsIn } from '../../runtime/cpus/memory-map';
import type { PeerSide } from '../../runtime/cpus/peer-image';
import type { CyclicJob } from '../interface/peer';
import type { McClient } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';
import { Limit } from '../mc/frame';
import { BlockReader } from './block-reader';
import { faultOf, PeerFault } from './fault';
import { ask, CPU_STATE } from './probe';

export type Side = Pick<PeerSide, 'number' | 'ranges' | 'publish' | 'lose'>;

/** Keeps the copy of one CPU's shared memory fresh. What it publishes is all from one END of that CPU. */
export class SharedMemoryExchange implements CyclicJob {
  private readonly reader: BlockReader;
  /** Since when no read has been whole. */
  private unsettledMs: number | undefined;

  constructor(
    private readonly side: Side,
    readonly everyMs: number,
    private readonly lossMs: number,
  ) {
    this.reader = new BlockReader(side.number, side.ranges);
  }

  async run(client: McClient): Promise<'undecided' | undefined> {
    const startMs = performance.now();
    const bytes = await this.readWhole(client).catch((error: unknown) => {
      this.unsettledMs = undefined;
      throw this.explain(error);
    });
    this.unsettledMs = bytes ? undefined : (this.unsettledMs ?? startMs);
    if (bytes) return void this.side.publish(bytes);
    if (performance.now() - (this.unsettledMs ?? startMs) < this.lossMs) return 'undecided';
    const { number, ranges } = this.side;
    throw new PeerFault(
      'refusing',
      `its ${wordsIn(ranges)} words of shared memory keep changing while they are read. ` +
        `Keep cpus.peers.${number}.ranges to the ${Limit.words} of one request`,
    );
  }

  lost(): void {
    this.side.lose();
  }

  /** A CPU that makes no snapshots is believed only when a second pass gives the same. */
  private async readWhole(client: McClient): Promise<Buffer | undefined> {
    const pass = (): Promise<Buffer | undefined> => this.reader.read((blocks) => client.readBlocks(blocks, []));
    if (this.side.ranges.length === 0) await ask(client, CPU_STATE);
    const bytes = await pass();
    if (!bytes?.length) return bytes;
    const answering = bytes.readUInt16LE(2 * Information.holder);
    if (answering !== 0 && answering !== this.side.number)
      throw new PeerFault('wrong', `it is CPU ${answering}, not CPU ${this.side.number}`);
    return this.reader.isWhole || (await pass())?.equals(bytes) ? bytes : undefined;
  }

  private explain(error: unknown): unknown {
    if (!(error instanceof McError) || faultOf(error).state !== 'refusing') return error;
    const { number } = this.side;
    // Only a copy can be lost. A peer that merely refuses would still be sent writes.
    if (error.endCode === EndCode.moduleLost)
      return new PeerFault('wrong', `it is not CPU ${number}, but has lost a peer of that number`);
    return new PeerFault(
      'refusing',
      `it gives no shared memory as CPU ${number}: ${error.message}. ` +
        `Check its number or, if it has none, set cpus.peers.${number}.ranges to []`,
    );
  }
}
