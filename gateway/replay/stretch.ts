import { FIXED_AREAS, liesIn } from '../../runtime/memory/layout';
import { Shape } from '../../runtime/memory/location';
import type { EventName, RecordedEvent } from '../../runtime/recording/events';
import { pointValue, setPoint, watchedMemory, type Watched } from '../../runtime/recording/watched';
import type { Witness } from '../../runtime/recording/witness';
import type { CarryOver } from '../../runtime/scan/carry-over';
import { clear, CLEARS } from '../../runtime/scan/clear';
import { Controller } from '../../runtime/scan/controller';
import { DeviceAccess } from '../../runtime/scan/device-access';
import type { Handler } from '../../runtime/scan/interrupts';
import { MODE_REQUESTS } from '../../runtime/scan/mailbox';
import { MODES, NONE, Word, type Mode } from '../../runtime/scan/status';
import { VirtualClock } from '../../runtime/scan/virtual-clock';
import { REFUEL_US } from '../../runtime/scan/virtual-machine';
import { describeError } from '../project/cpu-error';
import type { Project } from '../project/project';
import type { AddressNames } from '../recording/names';
import type { Start } from '../recording/reader';
import { ReplayedPulses, type EdgeFeed } from './replayed-pulses';
import { resume, sharedStateFor } from './resume';

const { X, Y } = FIXED_AREAS;

/** `address` is left out for the CPU's mode. A text describes a mode or a pulse train. */
export interface Mismatch {
  readonly address?: number;
  readonly recorded: number | string;
  readonly replayed: number | string;
}

export interface StretchOptions {
  readonly project: Project;
  readonly names: AddressNames;
  readonly edges: EdgeFeed;
  /** Told of each way in which the replay may stray from what the machine would have done. */
  note(text: string): void;
  /** Told of each recorded change. */
  changed?(address: number, value: number): void;
}

/** Replays the steps that follow one start state, on the times that they had. */
export class Stretch implements Witness {
  /** The watched memory as it was in the recording. */
  readonly image: Uint8Array;
  /** Only the scans in RUN. */
  scans = 0;
  private readonly clock: VirtualClock;
  private readonly controller: Controller;
  private readonly access: DeviceAccess;
  private readonly carried: CarryOver;
  private readonly pulses: ReplayedPulses;
  private readonly watched: readonly (Watched & { readonly recorded: Uint8Array; readonly replayed: Uint8Array })[];
  /** The timed interrupts that did not run so in the recording, and when each is next due. */
  private readonly newTimers = new Map<Handler, number>();
  private mode: Mode;
  private lastScanUs: number;
  private events: readonly RecordedEvent[] = [];
  private at = 0;
  /** The events before this one have been made ready for the programs. */
  private foreseen = 0;
  private looks = 0;
  private refreshes = 0;
  private mismatches: Mismatch[] = [];

  constructor(
    private readonly start: Start,
    private readonly options: StretchOptions,
  ) {
    const { project, edges, note } = options;
    const { clockUs, calendar, cpu } = start.state;
    const [year, month, day, ...time] = calendar;
    const shared = sharedStateFor(project);
    this.clock = new VirtualClock(Date.UTC(year, month - 1, day, ...time.slice(0, 4)) - clockUs / 1000);
    this.clock.us = this.lastScanUs = clockUs;
    const controller = new Controller(shared, project.compiled, {
      clock: this.clock,
      start: 'stop',
      refuelUs: REFUEL_US,
    });
    const { bytes } = controller.memory;
    this.controller = controller;
    this.access = new DeviceAccess(controller.io);
    this.pulses = controller.pulses.witness = new ReplayedPulses(shared.channels, cpu.pulses.running, edges, note);
    this.image = new Uint8Array(project.layout.programData.address);
    for (const { address, bytes: piece } of start.memory)
      if (address < this.image.length) this.image.set(piece, address);
    this.watched = watchedMemory(project.layout, project.plan).map((range) => ({
      ...range,
      recorded: this.image.subarray(range.address, range.end),
      replayed: bytes.subarray(range.address, range.end),
    }));
    this.carried = resume(controller, start);
    this.mode = cpu.mode;
    controller.io.witness = this;
    controller.transfers.isReplayed = true;
    this.findNewTimers();
  }

  /** On the gateway's monotonic clock. */
  get nowUs(): number {
    return this.clock.us;
  }

  /** Gives the outputs that differ after it. */
  step(events: readonly RecordedEvent[]): Mismatch[] {
    const [{ name, values }] = events;
    this.events = events;
    this.at = 1;
    this.foreseen = this.looks = this.refreshes = 0;
    this.pulses.busy.clear();
    if (name === 'scan' || name === 'interrupt') this.clock.us += values[0];
    if (name === 'scan') this.pulses.countEdges(this.lastScanUs, this.clock.us);
    for (const event of events) if (event.name === 'count') this.pulses.count(event.values);
    this.act(name, values);
    // What the changed program did not stop for, such as a low-speed program that is gone.
    const hasLeftovers = events.slice(this.at).some((event) => event.name === 'out');
    this.follow(() => true);
    if (hasLeftovers) this.compare();
    const trains = this.pulses.differences().map(({ y, ...both }) => ({ address: Y.address + y, ...both }));
    const others = this.mismatches
      .splice(0)
      .filter(({ address }) => !trains.some((train) => train.address === address));
    const modes = this.compareMode();
    // Leaving RUN ends every train.
    return modes.length > 0 ? modes : [...trains, ...others];
  }

  inputs(): void {
    const { events, controller } = this;
    if (this.looks++ > 0 && events[this.at]?.name === 'low-speed') this.at++;
    this.follow((name) => name === 'in' || name === 'put' || name === 'count');
    for (const { isInput, recorded, replayed } of this.watched) if (isInput) replayed.set(recorded);
    this.pulses.followLevels(this.image.subarray(Y.address));
    this.foreseen = Math.max(this.foreseen, this.at);
    for (; this.foreseen < events.length && events[this.foreseen].name !== 'low-speed'; this.foreseen++) {
      const { name, values } = events[this.foreseen];
      if (name === 'late-count') this.pulses.count(values);
      else if (name === 'busy') this.pulses.busy.add(values[0]);
      else if (name === 'halt') controller.status.trip();
      else if (name === 'break-in') this.breakIn(values);
    }
    controller.modes.noticeTrip();
  }

  outputs(): void {
    this.follow((name) => name !== 'low-speed');
    this.compare();
  }

  refreshed(): void {
    this.followRefresh();
    for (const { isOutput, recorded, replayed } of this.watched) if (!isOutput) replayed.set(recorded);
    this.pulses.followLevels(this.image.subarray(Y.address));
  }

  readDirectly(first: number, count: number): void {
    const address = X.address + first;
    this.followRefresh();
    this.controller.memory.bytes.set(this.image.subarray(address, address + count), address);
  }

  interrupting(): void {
    if (!this.controller.isInCycle && this.looks === 0) this.inputs();
  }

  private act(name: EventName, values: readonly number[]): void {
    const { controller, options } = this;
    if (name === 'scan') {
      this.lastScanUs = this.clock.us;
      this.holdNewTimers();
      if (this.mode === 'run') this.scans++;
      controller.cycle();
    } else if (name === 'interrupt') {
      this.hold(values[1], values[2]);
      controller.idle();
      if (this.looks > 0) this.outputs();
    } else if (name === 'mode') controller.modes.request(MODE_REQUESTS[values[0]]);
    else if (name === 'clear') clear(controller, CLEARS[values[0]], options.project.cpu.latch);
    else if (name === 'write') this.write(values);
    // A forced X is in the recorded inputs, and a forced Y is not compared. But it bars a train.
    else if (liesIn(values[0], Y)) controller.io.outputs.force(values[0] - Y.address, values[1]);
  }

  private write([former, shape, detail, length, ...bytes]: readonly number[]): void {
    const last = shape === Shape.words || shape === Shape.bits ? length - 1 : 0;
    const address = this.carried.relocate(former);
    if (address !== NONE && this.carried.relocate(former + last) === address + last)
      return this.access.write({ shape, address, detail, length }, Uint8Array.from(bytes), 0);
    const label = this.start.labels.find((each) => liesIn(former, each));
    this.options.note(
      `An outside write to ${label?.name ?? 'a label'} was left out, since that label is gone or has changed.`,
    );
  }

  /** Takes in the recorded events for as long as they are wanted. */
  private follow(isWanted: (name: EventName) => boolean): void {
    const { events, options } = this;
    for (; this.at < events.length && isWanted(events[this.at].name); this.at++) {
      const { name, values } = events[this.at];
      if (name === 'start') this.pulses.recordStart(values);
      else if (name === 'stop') this.pulses.recordStop(values[0]);
      else if (name === 'break-in' && this.at >= this.foreseen) this.clock.us += values[0];
      else if (name === 'put') this.write(values);
      else if (name === 'cpu') this.mode = MODES[values[0]];
      if (name !== 'in' && name !== 'out') continue;
      const [address, value] = values;
      const unit = options.names.unitOf(address);
      setPoint(this.image, address, unit, value);
      if (name === 'in' && !this.isOutputOnly(address)) setPoint(this.controller.memory.bytes, address, unit, value);
      options.changed?.(address, value);
    }
  }

  /** Only an outside write or a reset can have changed such a device, and the replay has those itself. */
  private isOutputOnly(address: number): boolean {
    return !this.watched.some((range) => range.isInput && liesIn(address, range));
  }

  /** Takes in what the recorded program saw at the refresh of the same number in this scan, if that brought any. */
  private followRefresh(): void {
    const { events } = this;
    this.refreshes++;
    const mark = events.findIndex(({ name }, at) => at >= this.at && (name === 'refresh' || name === 'low-speed'));
    if (events[mark]?.name !== 'refresh' || events[mark].values[0] > this.refreshes) return;
    this.follow(() => this.at <= mark);
    this.follow((name) => name === 'in' || name === 'put' || name === 'late-count');
  }

  private compare(): void {
    const { image, mismatches } = this;
    const { bytes } = this.controller.memory;
    for (const { address: first, end, unit, isOutput, recorded, replayed } of this.watched) {
      if (!isOutput || Buffer.compare(recorded, replayed) === 0) continue;
      for (let address = first; address < end; address += unit) {
        const [was, is] = [pointValue(image, address, unit), pointValue(bytes, address, unit)];
        if (was !== is && !mismatches.some((each) => each.address === address))
          mismatches.push({ address, recorded: was, replayed: is });
      }
    }
  }

  private compareMode(): Mismatch[] {
    const { status } = this.controller;
    if (MODES[status.words[Word.mode]] === this.mode) return [];
    const { mode, error, stopCause } = status.read();
    const why =
      error && stopCause === 'error' ? ` after error ${error.code}: ${describeError(error, this.options.project)}` : '';
    return [{ recorded: this.mode.toUpperCase(), replayed: mode.toUpperCase() + why }];
  }

  private breakIn([sinceUs, pointer, program]: readonly number[]): void {
    this.clock.us += sinceUs;
    this.hold(pointer, program);
    this.options.note('An interrupt broke into a scan. The replay serves it at the first chance in that scan.');
  }

  private handlerOf(pointer: number, program: number): Handler | undefined {
    const { interrupts, programs } = this.controller;
    return interrupts.find(pointer, programs.numberNamed(this.start.state.cpu.programs[program]?.name ?? ''));
  }

  private hold(pointer: number, program: number): void {
    const handler = this.handlerOf(pointer, program);
    if (handler && !this.newTimers.has(handler)) this.controller.interrupts.hold(handler);
  }

  private findNewTimers(): void {
    const { interrupts } = this.controller;
    const recorded = this.start.state.cpu.interrupts.handlers;
    for (const { pointer, program, everyUs } of interrupts.save().handlers) {
      const handler = interrupts.find(pointer, program);
      const isRecorded = recorded.some(
        (old) => old.everyUs === everyUs && this.handlerOf(old.pointer, old.program) === handler,
      );
      if (!handler || everyUs === 0 || isRecorded) continue;
      this.newTimers.set(handler, this.clock.us + everyUs);
      this.options.note('A timed interrupt is new or has another period. The replay serves it at the start of a scan.');
    }
  }

  private holdNewTimers(): void {
    for (const [handler, dueUs] of this.newTimers) {
      const lateUs = this.clock.us - dueUs;
      if (lateUs < 0) continue;
      this.controller.interrupts.hold(handler);
      this.newTimers.set(handler, dueUs + lateUs - (lateUs % handler.everyUs) + handler.everyUs);
    }
  }
}
