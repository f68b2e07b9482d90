import type { CompiledProject } from '../compiler/compiled';
import { FIXED_AREAS } from '../memory/layout';
import { CLEARS, type Clear } from '../scan/clear';
import type { Controller } from '../scan/controller';
import { spanOf } from '../scan/requests';
import { saveCpu } from '../scan/saved-cpu';
import { isForce, type Place } from '../scan/device-access';
import type { Handler } from '../scan/interrupts';
import { MODE_REQUESTS } from '../scan/mailbox';
import { CALENDAR_FIELDS, type Clock } from '../scan/ports';
import type { SharedState } from '../scan/shared-state';
import { MODES, NONE, STOP_CAUSES, type Mode, type ModeRequest, type StopCause } from '../scan/status';
import { Op } from './events';
import { BREAKS, Link, Stage, type RecordingLink, type StartState } from './link';
import { pointValue, setPoint, watchedMemory, type Watched } from './watched';
import type { PulseWitness, Witness } from './witness';

const { X } = FIXED_AREAS;
const [OVERFLOW, RELOAD, WATCHDOG] = BREAKS.keys();

/** The scan thread's end of a recording. It allocates only at the start of a stretch, and never waits for its reader. */
export class Recorder implements Witness, PulseWitness {
  private readonly watched: readonly Watched[];
  /** The watched memory as the reader knows it. */
  private readonly known: Uint8Array;
  private readonly knownInts: Int32Array;
  /** Set while a stretch runs. */
  private compiled: CompiledProject | undefined = undefined;
  private capacity = 0;
  private written = 0;
  private broken = NONE;
  private isLate = false;
  private isRefreshing = false;
  private refreshes = 0;
  /** Marks are written only when an event follows them. */
  private owesRefresh = false;
  private owesLowSpeed = false;

  constructor(
    private readonly link: RecordingLink,
    shared: SharedState,
    private readonly controller: Controller,
    private readonly clock: Clock,
  ) {
    this.watched = watchedMemory(shared.layout, shared.plan);
    this.known = new Uint8Array(shared.layout.programData.address);
    this.knownInts = new Int32Array(this.known.buffer);
  }

  /** Between cycles. The reader gets whole steps or nothing. */
  serve(): void {
    const { words } = this.link;
    const stage = Atomics.load(words, Link.stage);
    if (this.compiled !== undefined) {
      if (this.compiled !== this.controller.programs.compiled) this.broken = RELOAD;
      if (stage === Stage.running && this.broken === NONE) return void Atomics.store(words, Link.written, this.written);
      words[Link.cause] = this.broken;
      Atomics.compareExchange(words, Link.stage, Stage.running, Stage.broken);
      this.compiled = this.controller.io.witness = this.controller.pulses.witness = undefined;
    }
    if (stage === Stage.wanted && !this.controller.io.isWaiting) this.beginStretch();
  }

  cycle(stamp: number): void {
    this.beginStep(Op.scan);
    this.isRefreshing = true;
    this.put(stamp);
  }

  inputs(): void {
    this.isRefreshing = false;
    this.owesLowSpeed = this.isLate;
    this.isLate = true;
    this.compareAll(Op.in);
  }

  outputs(): void {
    this.compareAll(Op.out);
  }

  refreshing(): void {
    this.compareAll(Op.out);
    this.refreshes++;
    this.isRefreshing = this.owesRefresh = true;
  }

  refreshed(): void {
    this.compareAll(Op.in);
    this.isRefreshing = this.owesRefresh = false;
  }

  readDirectly(first: number, count: number): void {
    this.refreshes++;
    this.owesRefresh = true;
    this.compare(X.address + first, X.address + first + count, 1, Op.in);
    this.owesRefresh = false;
  }

  interrupting({ pointer, program }: Handler, stamp: number): void {
    const { isInCycle } = this.controller;
    if (isInCycle) this.begin(Op['break-in']);
    else this.beginStep(Op.interrupt);
    this.put(stamp);
    this.put(pointer);
    this.put(program);
    if (isInCycle) return;
    this.isLate = true;
    this.compareAll(Op.in);
  }

  interrupted(): void {
    if (!this.controller.isInCycle) this.outputs();
  }

  wrote(place: Place, data: Uint8Array, at: number): void {
    if (isForce(place)) {
      this.beginStep(Op.force);
      this.put(place.address);
      this.put(data[at] - 1);
    } else if (!this.showsAsInput(place)) {
      if (this.isRefreshing) this.begin(Op.put);
      else this.beginStep(Op.write);
      this.put(place.address);
      this.put(place.shape);
      this.put(place.detail);
      this.put(place.length);
      for (let index = 0; index < place.length; index++) this.put(data[at + index]);
    }
  }

  requested(mode: ModeRequest): void {
    this.beginStep(Op.mode);
    this.put(MODE_REQUESTS.indexOf(mode));
  }

  cleared(what: Clear): void {
    this.beginStep(Op.clear);
    this.put(CLEARS.indexOf(what));
  }

  halted(module: number): void {
    this.begin(Op.halt);
    this.put(module);
  }

  entered(mode: Mode, cause: StopCause): void {
    // Nothing says where in its program the watchdog cut a scan off.
    if (cause === 'error' && this.controller.status.isTripped()) this.broken = WATCHDOG;
    this.pair(Op.cpu, MODES.indexOf(mode), STOP_CAUSES.indexOf(cause));
  }

  started(channel: number, kind: number, point: number, n1: number, n2: number): void {
    this.pair(Op.start, channel, kind);
    this.put(point);
    this.put(n1);
    this.put(n2);
  }

  stopped(channel: number): void {
    this.begin(Op.stop);
    this.put(channel);
  }

  counted(channel: number, amount: number): void {
    this.pair(this.isLate ? Op['late-count'] : Op.count, channel, amount);
  }

  mustWait(y: number, isLeaving: boolean): boolean {
    if (!isLeaving) return false;
    this.begin(Op.busy);
    this.put(y);
    return true;
  }

  private beginStretch(): void {
    const { link, controller } = this;
    const { compiled } = controller.programs;
    const { bytes } = controller.memory;
    const { forces } = controller.io.outputs;
    const calendar = new Int32Array(CALENDAR_FIELDS);
    this.clock.calendar(calendar);
    const state: StartState = {
      stamp: this.clock.now(),
      calendar: [...calendar],
      forces: Array.from(forces.points.subarray(0, forces.count), (y) => [y, forces.level(y)]),
      cpu: saveCpu(controller),
    };
    const text = new TextEncoder().encode(JSON.stringify([compiled.sitesFingerprint, compiled.data, state]));
    link.text.set(text);
    link.words[Link.textBytes] = text.length;
    for (const { address, end } of [{ address: 0, end: this.known.length }, ...compiled.data])
      link.copy.set(bytes.subarray(address, end), address);
    for (const { address, end } of this.watched) this.known.set(bytes.subarray(address, end), address);
    this.capacity = link.words[Link.capacity];
    this.written = link.words[Link.written] = link.words[Link.read] = 0;
    this.broken = NONE;
    this.compiled = compiled;
    controller.io.witness = controller.pulses.witness = this;
    Atomics.compareExchange(link.words, Link.stage, Stage.wanted, Stage.running);
  }

  /** Whether the next comparison will find all of this write. */
  private showsAsInput(place: Place): boolean {
    const end = place.address + spanOf(place);
    for (let at = 0; at < this.watched.length; at++) {
      const range = this.watched[at];
      if (range.isInput && place.address >= range.address && end <= range.end) return true;
    }
    return false;
  }

  private compareAll(op: number): void {
    const { watched } = this;
    for (let at = 0; at < watched.length; at++)
      this.compare(watched[at].address, watched[at].end, watched[at].unit, op);
  }

  /** Looks at four bytes at a time, and at single points only where those differ. */
  private compare(from: number, end: number, unit: number, op: number): void {
    const { known, knownInts } = this;
    const { bytes, ints } = this.controller.memory;
    for (let four = from >> 2, last = (end + 3) >> 2; four < last; four++) {
      if (ints[four] === knownInts[four]) continue;
      for (let address = Math.max(from, 4 * four); address < Math.min(end, 4 * four + 4); address += unit) {
        const value = pointValue(bytes, address, unit);
        if (value === pointValue(known, address, unit)) continue;
        setPoint(known, address, unit, value);
        this.pair(op, address, value);
      }
    }
  }

  private beginStep(op: number): void {
    this.isLate = this.owesLowSpeed = false;
    this.refreshes = 0;
    this.put(op);
  }

  private begin(op: number): void {
    if (this.owesLowSpeed) this.put(Op['low-speed']);
    if (this.owesRefresh) {
      this.put(Op.refresh);
      this.put(this.refreshes);
    }
    this.owesLowSpeed = this.owesRefresh = false;
    this.put(op);
  }

  private pair(op: number, first: number, second: number): void {
    this.begin(op);
    this.put(first);
    this.put(second);
  }

  private put(word: number): void {
    const next = this.written + 1 === this.capacity ? 0 : this.written + 1;
    if (next === Atomics.load(this.link.words, Link.read) && this.broken === NONE) this.broken = OVERFLOW;
    if (this.broken !== NONE) return;
    this.link.ring[this.written] = word;
    this.written = next;
  }
}
