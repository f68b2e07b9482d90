import { ErrorCode } from '../instructions/error-codes';
import type { DeviceMemory } from '../memory/device-memory';
import { FrameExchange } from '../memory/frame-exchange';
import type { CpuArea } from '../memory/layout';
import { AutoRefresh } from '../scan/auto-refresh';
import { INFORMATION, Information, SHARED_WORDS, wordsIn } from './memory-map';
import { PeerState, type PeerImage } from './peer-image';
import type { PeerPlan } from './plan';
import { CpuSd, CpuSm, isStopError, Operation, statusWord } from './relays';

/** The scan's copy of a peer's shared memory, with that peer's relays. */
export class PeerCopy {
  /** After `refresh`: whether the first scan should still wait for it. */
  isWaiting = false;
  /** After `refresh`: whether it stops this CPU. */
  isStopping = false;
  private readonly state: Int32Array;
  private readonly blocks: FrameExchange;
  /** The last block, and the same again range by range. It starts with the information area, unless it is empty. */
  private readonly block: Uint16Array;
  private readonly pieces: readonly Uint16Array[];
  /** The copy, and the same again range by range. */
  private readonly buffer: Uint16Array;
  private readonly places: readonly Uint16Array[];
  /** What a simulated peer holds, which may change while it is disconnected. */
  private readonly simulated: Uint16Array;
  private readonly autoRefresh: AutoRefresh;
  private isSimulated = false;
  private wasHeard = false;
  /** It stops at `silenceUs`. */
  private sinceBlockUs = 0;

  constructor(
    private readonly plan: PeerPlan,
    image: PeerImage,
    readonly area: CpuArea,
    private readonly self: number,
    private readonly memory: DeviceMemory,
  ) {
    const { ranges } = area;
    this.state = new Int32Array(image.state);
    this.blocks = new FrameExchange(image.blocks);
    this.block = new Uint16Array(wordsIn(ranges));
    this.pieces = ranges.map(
      ({ count }, at) => new Uint16Array(this.block.buffer, 2 * wordsIn(ranges.slice(0, at)), count),
    );
    this.buffer = new Uint16Array(memory.wasm.buffer, area.buffer.address, SHARED_WORDS);
    this.places = ranges.map(({ first, count }) => this.buffer.subarray(first, first + count));
    this.simulated = new Uint16Array(this.block.length).fill(1, Information.isPresent, Information.isPresent + 1);
    this.autoRefresh = new AutoRefresh(plan.autoRefresh, this.buffer, memory);
  }

  /** Input refresh. The first scan waits for the first try while `waitsForTry`, and for an answer while `waitsForAnswer`. */
  refresh(waitsForTry: boolean, waitsForAnswer: boolean, elapsedUs: number): void {
    this.sinceBlockUs += Math.min(elapsedUs, this.plan.silenceUs - this.sinceBlockUs);
    const state = this.show();
    const { block, memory, plan } = this;
    const isThere = isAnswering(state);
    const status = isThere ? this.status : Operation.reset;
    const hasFailed = isStopError(status);
    const index = plan.number - 1;
    this.wasHeard ||= isThere;
    this.isWaiting =
      !this.wasHeard && (plan.onLoss === 'stop' ? waitsForAnswer : state === PeerState.waiting && waitsForTry);
    // A CPU that only stopped because of another one stops no third. Otherwise none could be the first to be reset.
    const isDown = !isThere || (hasFailed && block[Information.error] !== ErrorCode.cpuDown);
    this.isStopping = plan.onLoss === 'stop' && isDown && !this.isWaiting;
    memory.setSm(CpuSm.ready + index, isThere);
    memory.setSm(CpuSm.stale + index, (status & 15) !== Operation.run);
    memory.setSm(CpuSm.lost + index, !isThere);
    memory.setSm(CpuSm.error + index, !isThere || hasFailed);
    memory.setSd(CpuSd.status + index, statusWord(status));
    this.autoRefresh.copy('to');
  }

  get takesWrites(): boolean {
    return this.isSimulated || Atomics.load(this.state, 0) === PeerState.simulated;
  }

  /** These words of a simulated peer's copy were written from outside. They lie in one range. */
  noteOutsideWrite(first: number, count: number): void {
    const { ranges } = this.area;
    for (let index = 0, start = 0; index < ranges.length; start += ranges[index++].count) {
      const offset = first - ranges[index].first;
      if (offset < 0 || offset >= ranges[index].count) continue;
      for (let at = 0; at < count; at++) this.simulated[start + offset + at] = this.buffer[first + at];
    }
    this.show();
  }

  /** The peer's SD203 in the last block. */
  private get status(): number {
    return this.block.length > 0 ? this.block[Information.status] : Operation.run;
  }

  /** Writes all of the copy every time, so that nothing which strayed into it lasts. Gives the peer's state. */
  private show(): number {
    const { block, buffer, places, plan } = this;
    let state = Atomics.load(this.state, 0);
    if (state === PeerState.simulated) {
      this.isSimulated = true;
      block.set(this.simulated);
    } else if (this.blocks.receive()) {
      const { received } = this.blocks;
      for (let at = 0; at < block.length; at++) block[at] = received[at];
      this.sinceBlockUs = 0;
    } else if (state === PeerState.online && this.sinceBlockUs === plan.silenceUs) state = PeerState.lost;
    const isThere = isAnswering(state);
    const { status } = this;
    const isCleared =
      ((!isThere || isStopError(status)) && plan.onLoss !== 'hold') ||
      ((status & 15) !== Operation.run && plan.onStop === 'clear');
    for (let index = 0; index < places.length; index++) {
      places[index].set(this.pieces[index]);
      if (isCleared) places[index].fill(0, index === 0 ? INFORMATION.count : 0);
    }
    if (!isThere) buffer[Information.isPresent] = 0;
    buffer[Information.holder] = this.self;
    this.memory.setRegister(this.area.faultAddress, isThere ? 0 : ErrorCode.cpuDown);
    return state;
  }
}

const isAnswering = (state: number): boolean => state === PeerState.online || state === PeerState.simulated;
