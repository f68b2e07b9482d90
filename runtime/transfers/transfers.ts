import { ErrorCode, OK } from '../instructions/error-codes';
import type { Operand } from '../instructions/operand';
import type { Layout } from '../memory/layout';
import type { IoRefresh } from '../scan/io-refresh';
import type { Relocation } from '../surroundings/held-operand';
import { completions, type Completion } from './completion';
import { Delivery } from './delivery';
import { Lane, type Request } from './lane';
import { RemoteDevice } from './remote-device';
import { nextCount, TransferRing } from './ring';
import { TransferStatus } from './statuses';

/** A ring for each peer. Plain data, so that it can cross threads. */
export type TransferPlan = readonly { readonly cpu: number; readonly ring: SharedArrayBuffer }[];

export function allocateTransfers({ cpus = [] }: Layout): TransferPlan {
  return cpus.filter(({ isOwn }) => !isOwn).map(({ number }) => ({ cpu: number, ring: TransferRing.allocate() }));
}

/** The blocks towards each peer when there are one, two and three peers. */
const BLOCKS = [46, 22, 14];
const MOST_REFUSED = 256;

/** The scan's side of D.DDWR and D.DDRD. Another thread carries them out. */
export class Transfers {
  /** For the running instruction to fill in. */
  readonly request: Request = { isWrite: false, words: 0, remote: new RemoteDevice() };
  readonly delivery: Delivery;
  /** In a replay nothing is sent, and the recording has all that came back. */
  isReplayed = false;
  private readonly lanes: readonly Lane[];
  /** Those that complete with an error and never leave. */
  private readonly refused: Completion[];
  private refusedCount = 0;
  private isActive = false;
  /** Counts the scans while it is active. */
  private scan = 0;

  constructor(
    private readonly plan: TransferPlan,
    private readonly io: IoRefresh,
  ) {
    const { memory } = io;
    this.delivery = new Delivery(io);
    this.lanes = plan.map(({ cpu, ring }) => new Lane(cpu, ring, BLOCKS[plan.length - 1], memory, this.delivery));
    this.refused = completions(plan.length > 0 ? MOST_REFUSED : 0, memory);
  }

  /** Nothing unless the CPU with this number is a peer. */
  laneTo(cpu: number): Lane | undefined {
    for (let at = 0; at < this.plan.length; at++) if (this.plan[at].cpu === cpu) return this.lanes[at];
    return undefined;
  }

  /** Starts `request`, whose operands have been checked. `own` is the data in this CPU. */
  start(lane: Lane, control: Operand, own: Operand, done: Operand): number {
    const { witness } = this.io;
    // The busy relay changes in mid-scan, by what the peer has answered so far.
    witness?.refreshing?.();
    const error = this.isReplayed ? OK : this.take(lane, control, own, done);
    witness?.refreshed();
    return error;
  }

  endScan(): void {
    if (!this.isActive) return;
    const { lanes, delivery } = this;
    this.scan = nextCount(this.scan);
    delivery.clear();
    for (let at = 0; at < lanes.length; at++) lanes[at].collect();
    this.completeRefused();
    this.isActive = delivery.isShowing || this.refusedCount > 0;
    for (let at = 0; at < lanes.length; at++) if (!lanes[at].isIdle) this.isActive = true;
  }

  /** Memory has just been cleared. */
  powerOn(): void {
    for (let at = 0; at < this.lanes.length; at++) this.lanes[at].powerOn();
    this.refusedCount = 0;
    // A completion device may be latched.
    this.delivery.clear();
  }

  /** Writes go on, since the program has made them. All completions wait for the next END. */
  leaveRun(): void {
    for (let at = 0; at < this.lanes.length; at++) this.lanes[at].leaveRun();
    // No command has stayed on through it.
    this.scan = nextCount(nextCount(this.scan));
  }

  /** An online change may have moved the labels that are held here. */
  relocate(move: Relocation): void {
    for (const completion of [...this.lanes.flatMap(({ pending }) => pending), ...this.refused])
      completion.relocate(move);
    this.delivery.relocate(move);
  }

  private take(lane: Lane, control: Operand, own: Operand, done: Operand): number {
    const { request, scan } = this;
    this.isActive = true;
    if (request.words === 0)
      return this.refuse(control, done, request.isWrite ? TransferStatus.nothingToWrite : TransferStatus.nothingToRead);
    if (lane.repeats(request, control, own, done, scan)) return OK;
    const isPosted = lane.post(request, control, own, done, scan);
    lane.showRelay();
    return isPosted ? OK : this.refuse(control, done, TransferStatus.noBlocks);
  }

  private refuse(control: Operand, done: Operand, status: number): number {
    const { refused } = this;
    for (let at = 0; at < this.refusedCount; at++)
      if (refused[at].isOf(control, done) && refused[at].status === status) return OK;
    if (this.refusedCount === MOST_REFUSED) return ErrorCode.transferImpossible;
    refused[this.refusedCount++].hold(control, done, status);
    return OK;
  }

  private completeRefused(): void {
    const { refused, delivery } = this;
    let waiting = 0;
    for (let at = 0; at < this.refusedCount; at++) {
      const completion = refused[at];
      if (delivery.hasRoomFor(completion)) {
        delivery.complete(completion, completion.status);
        continue;
      }
      refused[at] = refused[waiting];
      refused[waiting++] = completion;
    }
    this.refusedCount = waiting;
  }
}
