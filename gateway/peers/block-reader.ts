import { unitOfCpu, type WordRange } from '../../runtime/cpus/memory-map';
import type { Block } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';
import { Limit } from '../mc/frame';
import { STAMP, TICKET, windowOf } from '../mc/snapshot-window';

/** One request. Gives the words of the blocks end to end. */
export type ReadBlocks = (blocks: readonly Block[]) => Promise<Buffer>;

/** Reads ranges of a peer's shared memory, all from one END of that peer. */
export class BlockReader {
  /** False when the last read took several requests of a CPU that makes no snapshots, as a real one does not. */
  isWhole = true;
  private readonly unit: number;
  private readonly requests: WordRange[][];

  constructor(
    number: number,
    private readonly ranges: readonly WordRange[],
  ) {
    this.unit = unitOfCpu(number);
    this.requests = inRequests(ranges);
  }

  /** Gives what `PeerSide.publish` takes, or nothing when other readers used up the snapshots meanwhile: read again. */
  async read(readBlocks: ReadBlocks): Promise<Buffer | undefined> {
    const ticket = this.requests.length > 1 ? await this.takeTicket(readBlocks) : undefined;
    if (ticket === undefined) return this.readAll(readBlocks, this.requests, 0);
    const stamped = inRequests([...this.ranges, { first: STAMP, count: 1 }]);
    const bytes = await this.readAll(readBlocks, stamped, windowOf(ticket));
    return bytes.readUInt16LE(bytes.length - 2) === ticket ? bytes.subarray(0, -2) : undefined;
  }

  private async takeTicket(readBlocks: ReadBlocks): Promise<number | undefined> {
    try {
      const ticket = (await this.readAll(readBlocks, [[{ first: TICKET, count: 1 }]], 0)).readUInt16LE();
      this.isWhole = true;
      return ticket;
    } catch (error) {
      if (!(error instanceof McError) || error.endCode === EndCode.noAnswer) throw error;
      this.isWhole = false;
      return undefined;
    }
  }

  private async readAll(readBlocks: ReadBlocks, requests: readonly WordRange[][], base: number): Promise<Buffer> {
    const { unit } = this;
    const replies: Buffer[] = [];
    for (const ranges of requests) {
      const blocks = ranges.map(({ first, count }): Block => ({
        device: 'G',
        unit,
        number: base + first,
        words: count,
      }));
      replies.push(await readBlocks(blocks));
    }
    return Buffer.concat(replies);
  }
}

function inRequests(ranges: readonly WordRange[]): WordRange[][] {
  const requests: WordRange[][] = [];
  let room = 0;
  for (const { first, count } of ranges) {
    for (let done = 0; done < count;) {
      if (room === 0 || requests[requests.length - 1].length === Limit.blocks) {
        requests.push([]);
        room = Limit.words;
      }
      const piece = Math.min(room, count - done);
      requests[requests.length - 1].push({ first: first + done, count: piece });
      room -= piece;
      done += piece;
    }
  }
  return requests;
}
