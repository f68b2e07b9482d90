import type { Invocation } from '../instructions/declaration';
import { Operand } from '../instructions/operand';
import type { DeviceMemory } from '../memory/device-memory';
import { FIXED_AREAS } from '../memory/layout';
import type { OutputImage } from '../memory/output-image';
import { IO_POINTS } from '../memory/slot-set';
import type { PulseWitness } from '../recording/witness';
import { busPoints } from '../scan/io-plan';
import type { Clock } from '../scan/ports';
import type { SharedState } from '../scan/shared-state';
import { NONE } from '../scan/status';
import type { CpuSettings } from '../settings';
import { ChannelTable, drivesOutput, Field, Kind, MAX_CHANNELS } from './channel-table';
import { countsBetween } from './edge-counter';
import { isInRange, STRICT_COUNTS } from './limits';
import { RefusalList, type Reason } from './refusals';

/** A call site keeps its channel's ticket, then the channel. A ticket goes stale when the channel is released. */
export const CHANNEL_STATE_WORDS = 3;
const CHANNEL_WORD = 2;

/** In place of a ticket: the last try found its output or its kind in use. */
const WAITED = -1;

class Channel {
  /** 'leaving' lasts from a release until the tick has let go. */
  stage: 'free' | 'running' | 'leaving' = 'free';
  kind: Kind = Kind.udcnt1;
  ticket = 0;
  /** The counter's number, or the Y number. */
  target = 0;
  setValue = 0;
  /** The running total, or the count of windows, that has been applied. */
  applied = 0;
  /** Where its call site keeps the ticket. */
  stateAddress = 0;

  /** `result` is where SPD stores. */
  constructor(readonly result: Operand) {}
}

export interface SavedChannel extends Pick<Channel, 'kind' | 'ticket' | 'target' | 'setValue' | 'stateAddress'> {
  readonly index: number;
  /** The X or the Y number. */
  readonly point: number;
  readonly n1: number;
  readonly n2: number;
  /** Address, shape and detail. */
  readonly result: readonly number[];
}

export interface SavedPulses {
  readonly lastTicket: number;
  readonly running: readonly SavedChannel[];
}

/** The scan's end of the pulse channels. A start that is refused is only noted, and the instruction tries again. */
export class PulseChannels {
  readonly refusals: RefusalList;
  /** Set during a recording or a replay. */
  witness: PulseWitness | undefined = undefined;
  private readonly mode: CpuSettings['pulse'];
  private readonly table: ChannelTable;
  /** Grows when more run at once than ever before, so steady running allocates nothing. */
  private readonly channels: Channel[] = [];
  /** For each Y, the channel that drives it, or NONE. */
  private readonly owners = new Int16Array(IO_POINTS).fill(NONE);
  private readonly busInputs: Uint8Array;
  private readonly busOutputs: Uint8Array;
  private readonly pwmPins = new Uint8Array(IO_POINTS);
  /** No channel below this one is free. */
  private firstFree = 0;
  private readonly running = new Int32Array(STRICT_COUNTS.length);
  private lastTicket = 0;

  constructor(
    shared: SharedState,
    private readonly memory: DeviceMemory,
    private readonly outputs: OutputImage,
    private readonly clock: Clock,
  ) {
    this.mode = shared.cpu.pulse;
    this.table = new ChannelTable(shared.channels);
    this.refusals = new RefusalList(shared.refusals);
    this.busInputs = busPoints(shared.plan, 'X');
    this.busOutputs = busPoints(shared.plan, 'Y');
    for (const { y, pwm } of shared.plan.outputs) if (pwm) this.pwmPins[y] = 1;
  }

  isRunning(state: Operand): boolean {
    const ticket = state.dint();
    if (ticket <= 0) return false;
    const channel = this.channels[state.int(CHANNEL_WORD)];
    return channel !== undefined && channel.stage === 'running' && channel.ticket === ticket;
  }

  startCounter(call: Invocation, kind: Kind, x: number, counter: number, setValue: number): void {
    const slowerInput = this.busInputs[x + 1] > this.busInputs[x] ? x + 1 : x;
    if (!this.admits(call, kind, slowerInput, 0, 0)) return;
    const index = this.take(call.state, kind, counter);
    this.channels[index].setValue = setValue;
    this.grant(index, x, 0, 0, 0);
  }

  startSpeed(call: Invocation, x: number, windowMs: number, result: Operand): void {
    if (!this.admits(call, Kind.spd, x, windowMs, 0)) return;
    const index = this.take(call.state, Kind.spd, 0);
    const kept = this.channels[index].result;
    kept.address = result.address;
    kept.shape = result.shape;
    kept.detail = result.detail;
    this.grant(index, x, 0, windowMs, 0);
  }

  startOutput(call: Invocation, kind: Kind, y: number, n1: number, n2: number): void {
    // A channel that is leaving goes within a tick, so waiting for it is no refusal.
    const isLeaving = this.owners[y] !== NONE && this.channels[this.owners[y]].stage === 'leaving';
    if (this.witness?.mustWait(y, isLeaving) ?? isLeaving) return;
    if (!this.admits(call, kind, y, n1, n2)) return;
    this.owners[y] = this.take(call.state, kind, y);
    this.grant(this.owners[y], y, this.outputs.lend(y), n1, n2);
  }

  release(state: Operand): void {
    if (this.isRunning(state)) this.stop(state.int(CHANNEL_WORD), false);
    state.setDint(0);
  }

  /** For leaving RUN: pulse outputs go to their safe values. */
  releaseAll(): void {
    for (let index = 0; index < this.table.used; index++)
      if (this.channels[index].stage === 'running') this.stop(index, true);
  }

  /** For an online change, in which labels and sites move. An SPD whose label is gone is released. */
  moveResults(relocate: (address: number) => number): void {
    this.refusals.clear();
    for (const channel of this.channels) channel.stateAddress = relocate(channel.stateAddress);
    this.channels.forEach(({ stage, kind, result }, index) => {
      if (stage !== 'running' || kind !== Kind.spd) return;
      const address = relocate(result.address);
      if (address === NONE) this.stop(index, false);
      else result.address = address;
    });
  }

  save(): SavedPulses {
    const running = this.channels.flatMap(({ stage, kind, ticket, target, setValue, stateAddress, result }, index) => {
      if (stage !== 'running') return [];
      const [point, n1, n2] = [Field.point, Field.n1, Field.n2].map((field) => this.table.get(index, field));
      const place = [result.address, result.shape, result.detail];
      return { index, kind, ticket, target, setValue, stateAddress, point, n1, n2, result: place };
    });
    return { lastTicket: this.lastTicket, running };
  }

  /** While no channel runs. One whose instruction or result is gone is left out. */
  restore({ lastTicket, running }: SavedPulses, relocate: (address: number) => number): void {
    this.lastTicket = lastTicket;
    for (const { index, point, n1, n2, result, ...kept } of running) {
      const [stateAddress, address] = [relocate(kept.stateAddress), relocate(result[0])];
      if (stateAddress === NONE || (kept.kind === Kind.spd && address === NONE)) continue;
      while (index >= this.channels.length) this.channels.push(new Channel(new Operand(this.memory)));
      const channel = Object.assign(this.channels[index], kept, { stage: 'running', stateAddress });
      Object.assign(channel.result, { address, shape: result[1], detail: result[2] });
      this.running[kept.kind]++;
      if (drivesOutput(kept.kind)) this.owners[kept.target] = index;
      this.grant(index, point, 0, n1, n2);
    }
  }

  /** At input refresh: brings what the tick has done into the devices. */
  collect(): void {
    for (let index = 0; index < this.table.used; index++) {
      const { stage } = this.channels[index];
      if (stage === 'running') this.apply(index);
      else if (stage === 'leaving') this.reclaim(index);
    }
  }

  /** The level that a channel drives on this Y, or NONE. */
  levelOf(y: number): number {
    const index = this.owners[y];
    return index === NONE || this.channels[index].stage !== 'running' ? NONE : this.table.get(index, Field.value);
  }

  private admits({ state, site }: Invocation, kind: Kind, point: number, n1: number, n2: number): boolean {
    const reason = this.obstacle(kind, point, n1, n2);
    if (reason === undefined) return true;
    // The instruction in its way may yet go off later in this scan, which is an ordinary handover.
    if ((reason === 'count' || reason === 'output-taken') && state.dint() !== WAITED) state.setDint(WAITED);
    else this.refusals.add(site, kind, reason, point, n1, n2);
    return false;
  }

  private obstacle(kind: Kind, point: number, n1: number, n2: number): Reason | undefined {
    if (!isInRange(kind, n1, n2, this.mode)) return 'range';
    if ((drivesOutput(kind) ? this.busOutputs : this.busInputs)[point] === 1) return 'bus-point';
    if (kind === Kind.plsy && this.pwmPins[point] === 1) return 'pwm-pin';
    if (drivesOutput(kind) && this.outputs.forces.has(point)) return 'forced';
    if (drivesOutput(kind) && this.owners[point] !== NONE) return 'output-taken';
    if (this.mode === 'strict' && this.running[kind] >= STRICT_COUNTS[kind]) return 'count';
    return this.freeChannel() === MAX_CHANNELS ? 'no-channel' : undefined;
  }

  private freeChannel(): number {
    while (this.firstFree < this.channels.length && this.channels[this.firstFree].stage !== 'free') this.firstFree++;
    return this.firstFree;
  }

  private take(state: Operand, kind: Kind, target: number): number {
    const index = this.freeChannel();
    if (index === this.channels.length) this.channels.push(new Channel(new Operand(this.memory)));
    const channel = this.channels[index];
    this.lastTicket = (this.lastTicket % 0x3fffffff) + 1;
    this.running[kind]++;
    channel.stage = 'running';
    channel.kind = kind;
    channel.ticket = this.lastTicket;
    channel.target = target;
    channel.applied = 0;
    channel.stateAddress = state.address;
    state.setDint(channel.ticket);
    state.setInt(index, CHANNEL_WORD);
    return index;
  }

  private grant(index: number, point: number, pin: number, n1: number, n2: number): void {
    const { table } = this;
    table.set(index, Field.ticket, this.channels[index].ticket);
    table.set(index, Field.kind, this.channels[index].kind);
    table.set(index, Field.point, point);
    table.set(index, Field.pin, pin);
    table.set(index, Field.n1, n1);
    table.set(index, Field.n2, n2);
    table.set(index, Field.startedAt, this.clock.now());
    table.set(index, Field.value, 0);
    table.set(index, Field.windows, 0);
    table.grant(index);
    this.witness?.started(index, this.channels[index].kind, point, n1, n2);
  }

  private stop(index: number, toSafe: boolean): void {
    const channel = this.channels[index];
    this.apply(index);
    this.running[channel.kind]--;
    channel.stage = 'leaving';
    this.witness?.stopped(index);
    if (drivesOutput(channel.kind)) {
      const level = toSafe ? this.outputs.safeLevel(channel.target) : 0;
      this.table.set(index, Field.restLevel, level);
      this.outputs.rest(channel.target, level);
    }
    this.reclaim(index);
  }

  private reclaim(index: number): void {
    if (!this.table.revoke(index)) return;
    const channel = this.channels[index];
    channel.stage = 'free';
    this.firstFree = Math.min(this.firstFree, index);
    if (!drivesOutput(channel.kind)) return;
    this.owners[channel.target] = NONE;
    this.outputs.takeBack(channel.target);
  }

  private apply(index: number): void {
    const { table } = this;
    const channel = this.channels[index];
    if (drivesOutput(channel.kind)) {
      this.memory.bytes[FIXED_AREAS.Y.address + channel.target] = table.get(index, Field.value);
    } else if (channel.kind === Kind.spd) {
      const windows = table.windows(index);
      if (windows === channel.applied) return;
      const count = table.get(index, Field.value);
      channel.result.setInt(count);
      channel.applied = windows;
      this.witness?.counted?.(index, count);
    } else {
      const total = table.get(index, Field.value);
      if (total === channel.applied) return;
      const counts = countsBetween(channel.applied, total);
      this.count(channel, counts);
      channel.applied = total;
      this.witness?.counted?.(index, counts);
    }
  }

  // Only the difference is added, so RST and MOV on the counter work as on any other.
  private count(channel: Channel, counts: number): void {
    const { words, bytes, layout } = this.memory;
    const value = (layout.devices.CN.address >> 1) + channel.target;
    const up = counts > 0;
    // The steps that come before the one which reaches the set value, or which falls below it.
    const before = (up ? channel.setValue - 1 - words[value] : words[value] - channel.setValue) & 0xffff;
    if (before < Math.abs(counts)) bytes[layout.devices.CS.address + channel.target] = up ? 1 : 0;
    words[value] += counts;
  }
}
