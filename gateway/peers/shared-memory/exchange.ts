import { unitOfCpu, wordsIn } from '../../../runtime/cpus/memory-map';
import type { PeerSide } from '../../../runtime/cpus/peer-image';
import type { Block, McClient } from '../../mc/client';
import { EndCode, McError } from '../../mc/end-codes';
import { Limit } from '../../mc/frame';
import { PeerFault } from '../fault';
import { CPU_STATE } from '../mc-peer';
import type { CyclicJob } from '../peer';
import { BEAT_MS } from './marks';
import { planReads, type Piece } from './read-plan';

export type Side = Pick<PeerSide, 'number' | 'ranges' | 'publish' | 'lose'>;

const LEAST_STALL_MS = 5 * BEAT_MS;

/** Keeps the copy of one CPU's shared memory fresh. What it publishes is all from one END of that CPU. */
export class SharedMemoryExchange implements CyclicJob {
  private readonly plan: readonly (readonly Piece[])[];
  private reads: readonly (() => Promise<Buffer>)[] | undefined;
  private readonly image: Buffer;
  private readonly earlier: Buffer;
  /** The latest beat, and when it was first seen. */
  private beat: { value: number; sinceMs: number; hasMoved: boolean } | undefined;
  private unsettledSinceMs: number | undefined;

  constructor(
    private readonly side: Side,
    readonly everyMs: number,
    private readonly lossMs: number,
  ) {
    this.plan = planReads(side.ranges);
    this.image = Buffer.alloc(2 * wordsIn(side.ranges));
    this.earlier = Buffer.alloc(this.image.length);
  }

  async run(client: McClient): Promise<void | 'undecided'> {
    try {
      if (this.image.length === 0) await client.readWords(CPU_STATE);
      else if (!(await this.fetch(client))) return 'undecided';
    } catch (error) {
      throw this.explain(error);
    }
    this.side.publish(this.image);
  }

  lost(): void {
    this.side.lose();
  }

  /** Whether the image may be published. */
  private async fetch(client: McClient): Promise<boolean> {
    const beat = await this.readAll(client);
    if (beat !== 0) return this.isAlive(beat);
    return this.plan.length === 1 || this.isSettled(client);
  }

  private async readAll(client: McClient): Promise<number> {
    const unit = unitOfCpu(this.side.number);
    const blockOf = ({ first, count }: Piece): Block => ({ device: 'G', unit, number: first, words: count });
    this.reads ??= this.plan.map((pieces) => client.prepareRead(pieces.map(blockOf)));
    let beat = 0;
    for (const [index, read] of this.reads.entries()) {
      const reply = await read();
      if (index === 0) beat = reply.readUInt16LE();
      else if (reply.readUInt16LE() !== beat) throw new PeerFault('lost', 'its replies are not all from one scan');
      let from = 0;
      for (const { at, count } of this.plan[index]) {
        if (at !== undefined) reply.copy(this.image, 2 * at, from, from + 2 * count);
        from += 2 * count;
      }
    }
    return beat;
  }

  /** A gateway is believed only once its beat has been seen to move. */
  private isAlive(value: number): boolean {
    const nowMs = performance.now();
    if (value !== this.beat?.value) this.beat = { value, sinceMs: nowMs, hasMoved: this.beat !== undefined };
    if (nowMs - this.beat.sinceMs > Math.max(this.lossMs, LEAST_STALL_MS))
      throw new PeerFault('stalled', 'it answers, but its scan thread gives no sign of life');
    return this.beat.hasMoved;
  }

  /** Another make of CPU holds nothing still, so several requests count only when a second pass gives the same. */
  private async isSettled(client: McClient): Promise<boolean> {
    this.image.copy(this.earlier);
    await this.readAll(client);
    const isSame = this.image.equals(this.earlier);
    this.unsettledSinceMs = isSame ? undefined : (this.unsettledSinceMs ?? performance.now());
    if (performance.now() - (this.unsettledSinceMs ?? Infinity) <= this.lossMs) return isSame;
    const advice = `Keep cpus.peers.${this.side.number}.ranges to the ${Limit.words} words of one request`;
    throw new PeerFault('refusing', `its shared memory keeps changing while it is read. ${advice}`);
  }

  private explain(error: unknown): unknown {
    const { number } = this.side;
    if (!(error instanceof PeerFault)) this.beat = this.unsettledSinceMs = undefined;
    if (!(error instanceof McError)) return error;
    if (error.endCode === EndCode.noStation)
      return new PeerFault('wrong', `it is not CPU ${number}. Compare this address with cpus.self there`);
    if (this.image.length === 0 || error.endCode === EndCode.locked || error.endCode === EndCode.wrongPassword)
      return error;
    if (error.endCode === EndCode.noAnswer) return new PeerFault('stalled', error.message);
    const advice = `Set cpus.self to ${number} there or, if it has none, cpus.peers.${number}.ranges to [] here`;
    return new PeerFault('refusing', `its shared memory cannot be read: ${error.message}. ${advice}`);
  }
}
