import type { DeviceMemory } from '../memory/device-memory';
import { liesIn, type CpuArea } from '../memory/layout';
import { Shape } from '../memory/location';
import type { Place } from '../scan/device-access';
import type { SharedState } from '../scan/shared-state';
import { Sd } from '../scan/special-devices';
import { NONE } from '../scan/status';
import { rangeHolding, WRITABLE } from './memory-map';
import { OwnMemory } from './own-memory';
import { PeerCopy } from './peer-copy';
import type { CpusPlan } from './plan';
import { CpuSd, CpuSm, statusWord } from './relays';

/** The scan's side of a multiple CPU system. */
export class MultipleCpus {
  readonly own: OwnMemory;
  /** After `refresh`: whether the first scan still waits for a peer. */
  isWaiting = false;
  /** After `refresh`: an index into `CpusPlan.peers` of one that stops this CPU, or NONE. */
  stoppingPeer = NONE;
  private readonly peers: readonly PeerCopy[];
  private readonly count: number;
  private startWaitUs: number;

  constructor(
    private readonly plan: CpusPlan,
    { layout: { cpus = [] }, peers }: SharedState,
    private readonly memory: DeviceMemory,
  ) {
    this.own = new OwnMemory(plan, cpus[0], memory);
    this.peers = plan.peers.map((peer, at) => new PeerCopy(peer, peers[at], cpus[at + 1], plan.self, memory));
    this.count = cpus.length;
    this.startWaitUs = plan.startWaitUs;
  }

  /** Memory has just been cleared. */
  powerOn(): void {
    const { memory } = this;
    memory.setSd(CpuSd.count, this.count);
    memory.setSd(CpuSd.self, this.plan.self);
    memory.setSm(CpuSm.ready + this.plan.self - 1, true);
    this.own.showStatus(false);
  }

  /** Input refresh, and COM. */
  refresh(waitsForTry: boolean, elapsedUs: number): void {
    const { peers, memory } = this;
    if (this.startWaitUs > 0) this.startWaitUs -= elapsedUs;
    this.isWaiting = false;
    this.stoppingPeer = NONE;
    for (let index = peers.length - 1; index >= 0; index--) {
      peers[index].refresh(waitsForTry, this.startWaitUs > 0, elapsedUs);
      if (peers[index].isWaiting) this.isWaiting = true;
      if (peers[index].isStopping) this.stoppingPeer = index;
    }
    memory.setSd(CpuSd.status + this.plan.self - 1, statusWord(memory.sd(Sd.mode)));
  }

  /** From outside, only the own user areas can be written, and the memory of a simulated peer. */
  refusesWrite(place: Place): boolean {
    const { area } = this.own;
    if (liesIn(place.address, area.buffer))
      return rangeHolding(WRITABLE, firstWord(area, place), wordCount(place)) === undefined;
    return this.peerHolding(place)?.takesWrites === false;
  }

  /** Such a write comes whole between two scans, so others may see it at once. */
  noteOutsideWrite(place: Place): void {
    const { own } = this;
    if (liesIn(place.address, own.area.buffer)) return own.publish(firstWord(own.area, place), wordCount(place));
    const peer = this.peerHolding(place);
    peer?.noteOutsideWrite(firstWord(peer.area, place), wordCount(place));
  }

  private peerHolding(place: Place): PeerCopy | undefined {
    const { peers } = this;
    for (let index = 0; index < peers.length; index++)
      if (liesIn(place.address, peers[index].area.buffer)) return peers[index];
    return undefined;
  }
}

const firstWord = ({ buffer }: CpuArea, { address }: Place): number => (address - buffer.address) >> 1;

const wordCount = ({ shape, detail, length }: Place): number =>
  shape === Shape.wordBit ? (detail + length + 15) >> 4 : (length + 1) >> 1;
