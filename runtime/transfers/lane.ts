import type { Operand } from '../instructions/operand';
import type { DeviceMemory } from '../memory/device-memory';
import { completions, isSame, type Completion } from './completion';
import type { Delivery } from './delivery';
import type { RemoteDevice } from './remote-device';
import { Field, nextCount, RING_SLOTS, TransferRing } from './ring';
import { TransferStatus } from './statuses';

/** SM796 and SD796 are for CPU No. 1. */
const BEFORE_FIRST_RELAY = 795;
const [USUAL_RESERVE, MOST_BLOCKS] = [2, 7];

/** What a running instruction asks for. One object serves every call. */
export interface Request {
  isWrite: boolean;
  words: number;
  readonly remote: RemoteDevice;
}

/** A block is 16 words, and a write has a header of 12. */
const blocksFor = ({ isWrite, words }: Request): number => (isWrite ? (words + 12 + 15) >> 4 : 1);

/** The scan's side of the transfers to one peer, with the blocks that they take. */
export class Lane {
  readonly pending: Completion[];
  /** The peer has said that it does not know the commands. */
  isUnsupported = false;
  private readonly ring: TransferRing;
  private readonly relay: number;
  private collected = 0;
  private count = 0;
  private freeBlocks: number;

  constructor(
    cpu: number,
    buffer: SharedArrayBuffer,
    private readonly blocks: number,
    private readonly memory: DeviceMemory,
    private readonly delivery: Delivery,
  ) {
    this.ring = new TransferRing(buffer);
    this.relay = BEFORE_FIRST_RELAY + cpu;
    this.freeBlocks = blocks;
    this.pending = completions(RING_SLOTS, memory);
  }

  get isIdle(): boolean {
    return this.count === 0;
  }

  /** Memory has just been cleared. A request that has left runs to its end, but nothing hears of it. */
  powerOn(): void {
    this.ring.withdraw();
    for (let at = 0; at < RING_SLOTS; at++) this.pending[at].forget();
    this.freeBlocks = this.blocks;
    this.isUnsupported = false;
    this.memory.setSd(this.relay, USUAL_RESERVE);
  }

  /** Whether a command that has stayed on asks again for what is under way. If so, that is noted. */
  repeats(request: Request, control: Operand, own: Operand, done: Operand, scan: number): boolean {
    for (let at = this.count - 1; at >= 0; at--) {
      const completion = this.pending[(this.collected + at) % RING_SLOTS];
      if (!completion.isOf(control, done)) continue;
      if (nextCount(completion.askedIn) !== scan || !this.holds(this.ring.slot(this.collected + at), request, own))
        return false;
      if (!request.isWrite && !isSame(completion.data, own)) return false;
      completion.askedIn = scan;
      return true;
    }
    return false;
  }

  /** False when there are no blocks for it. One that a CPU would put off for a scan is taken, and waits its turn. */
  post(request: Request, control: Operand, own: Operand, done: Operand, scan: number): boolean {
    const { ring } = this;
    const blocks = blocksFor(request);
    if (this.count === RING_SLOTS || (blocks > this.freeBlocks && this.isShort)) return false;
    const slot = ring.slot(ring.posted);
    const completion = this.pending[ring.posted % RING_SLOTS];
    completion.hold(control, done, TransferStatus.done);
    completion.blocks = blocks;
    completion.askedIn = scan;
    ring.ints[slot + Field.isWrite] = request.isWrite ? 1 : 0;
    ring.ints[slot + Field.device] = request.remote.device;
    ring.ints[slot + Field.number] = request.remote.number;
    ring.ints[slot + Field.words] = request.words;
    if (request.isWrite)
      for (let at = 0; at < request.words; at++) ring.words[2 * (slot + Field.data) + at] = own.int(at);
    else completion.data.hold(own);
    this.freeBlocks -= blocks;
    this.count++;
    ring.post();
    return true;
  }

  /** At END: completes the transfers that have their answers, in order. */
  collect(): void {
    const { ring, delivery } = this;
    for (const answered = ring.answered; this.collected !== answered; this.collected = nextCount(this.collected)) {
      const completion = this.pending[this.collected % RING_SLOTS];
      if (!delivery.hasRoomFor(completion)) break;
      const slot = ring.slot(this.collected);
      const status = completion.status || ring.ints[slot + Field.status];
      if (status === TransferStatus.unsupported && completion.blocks > 0) this.isUnsupported = true;
      if (status === TransferStatus.done && completion.data.isHeld)
        delivery.store(completion.data, ring.ints[slot + Field.words], ring.bytes, 4 * (slot + Field.data));
      delivery.complete(completion, status);
      this.freeBlocks += completion.blocks;
      this.count--;
      completion.forget();
    }
    this.showRelay();
  }

  showRelay(): void {
    this.delivery.setRelay(this.relay, this.isShort);
  }

  leaveRun(): void {
    this.isUnsupported = false;
    for (let at = 0; at < RING_SLOTS; at++)
      if (this.pending[at].data.isHeld) this.pending[at].status = TransferStatus.outdated;
  }

  /** Whether fewer blocks are free than the peer's SD asks for. */
  private get isShort(): boolean {
    const reserve = this.memory.sd(this.relay);
    return this.freeBlocks < (reserve >= 1 && reserve <= MOST_BLOCKS ? reserve : MOST_BLOCKS);
  }

  private holds(slot: number, { isWrite, words, remote }: Request, own: Operand): boolean {
    const { ints } = this.ring;
    if (ints[slot + Field.isWrite] !== (isWrite ? 1 : 0) || ints[slot + Field.words] !== words) return false;
    if (ints[slot + Field.device] !== remote.device || ints[slot + Field.number] !== remote.number) return false;
    for (let at = 0; isWrite && at < words; at++)
      if (this.ring.words[2 * (slot + Field.data) + at] !== own.int(at)) return false;
    return true;
  }
}
