import type { DeviceMemory } from '../memory/device-memory';
import { FrameExchange } from '../memory/frame-exchange';
import type { InputImage } from '../memory/input-image';
import type { ModuleArea } from '../memory/layout';
import { cellStarts, versionStamp, type ModuleImage } from '../memory/module-image';
import type { OutputImage } from '../memory/output-image';
import { PointWatch } from '../memory/slot-set';
import type { Behaviour } from '../modules/face';
import { Feed } from '../modules/feed';
import {
  holdsWords,
  isStation,
  isStored,
  safeValue,
  safeWord,
  scanCells,
  type ModulePlan,
  type ModuleRun,
} from './io-plan';
import { NONE } from './status';

/** Polls that may have begun before a write and not yet been taken: one published, and one under way. */
const POLLS_IN_FLIGHT = 2;

export interface LinkedImages {
  readonly memory: DeviceMemory;
  readonly inputs: InputImage;
  readonly outputs: OutputImage;
}

/** Carries one module's values between its image and the devices. Its `ModuleLink` says when. */
export class ModuleCells {
  readonly buffer: Uint16Array;
  readonly feed: Feed;
  private readonly plan: ModulePlan;
  private readonly starts: number[];
  /** Where a frame's values end and its versions begin. */
  private readonly firstVersion: number;
  private readonly stateWord: Int32Array;
  private readonly sends: FrameExchange;
  /** For each run that `isStored`, what its offset counts in. */
  private readonly homes: readonly (Uint8Array | Uint16Array)[];
  /** The outputs as they were last sent, with their versions. */
  private readonly frame: Int32Array;
  /** For each input cell, its value in the last poll, and its value in the field, which a simulated write changes. */
  private readonly polled: Uint16Array;
  private readonly field: Uint16Array;
  /** For each 'read-write' cell, how many more polls must agree with a write that did not change the word. */
  private readonly insisting: Uint8Array;
  private readonly drivenPoints: PointWatch;
  private unsent = true;

  constructor(
    image: ModuleImage,
    private readonly area: ModuleArea,
    private readonly images: LinkedImages,
    private readonly simulated: boolean,
  ) {
    const { plan } = image;
    this.plan = plan;
    this.starts = cellStarts(plan);
    const cells = this.starts[plan.runs.length];
    this.firstVersion = cells;
    this.stateWord = new Int32Array(image.state);
    this.sends = new FrameExchange(image.outputs);
    this.buffer = new Uint16Array(images.memory.wasm.buffer, area.buffer.address, area.buffer.points);
    this.homes = plan.runs.map((run) => {
      if (run.area === 'G' || !isStored(run)) return this.buffer;
      const { address, points } = images.memory.layout.devices[run.area];
      const { buffer } = images.memory.wasm;
      return holdsWords(run) ? new Uint16Array(buffer, address, points) : new Uint8Array(buffer, address, points);
    });
    this.frame = new Int32Array(2 * cells);
    this.polled = new Uint16Array(cells);
    this.field = new Uint16Array(cells);
    this.insisting = new Uint8Array(cells);
    this.feed = new Feed(this.field, this.starts);
    const yEnds = plan.runs.map(({ area, offset, count }) => (area === 'Y' ? offset + count : 0));
    this.drivenPoints = new PointWatch(images.outputs.driven, plan.head, Math.max(0, ...yEnds));
    plan.runs.forEach((run, index) => {
      if (run.area === 'X') images.inputs.wire(plan.head + run.offset, run.count, plan.onBus && !simulated);
      if (run.area === 'Y') images.outputs.wire(plan.head + run.offset, run.count, safeValue(run) ? 1 : 0);
      for (let at = 0; isStored(run) && at < run.count; at++)
        this.frame[this.starts[index] + at] = Math.max(0, safeWord(run, at));
    });
  }

  /** Clears buffer memory, but for what the module itself holds. Outputs take their safe values. */
  powerOn(): void {
    const { runs } = this.plan;
    this.buffer.fill(0);
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      if (run.area !== 'G' || run.isSource) continue;
      const kept = run.access === 'read' ? this.field : this.frame;
      for (let at = 0; at < scanCells(run); at++) {
        const safe = safeWord(run, at);
        this.buffer[run.offset + at] = safe < 0 ? kept[this.starts[index] + at] : safe;
      }
    }
  }

  applyPoll(poll: Int32Array): void {
    const { runs } = this.plan;
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      if (run.access === 'read') this.applyInputs(run, this.starts[index], poll);
      else if (run.access === 'read-write') this.applyReadBack(run, this.starts[index], poll);
    }
  }

  /** Shows the inputs that lie in buffer memory or refresh devices as they are in the field, or with `clear` as 0. */
  showStoredInputs(clear: boolean): void {
    const { runs } = this.plan;
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      if (!isStored(run) || run.access !== 'read' || run.isSource) continue;
      const home = this.homes[index];
      const first = this.starts[index];
      for (let at = 0; at < run.count; at++) home[run.offset + at] = clear ? 0 : this.field[first + at];
    }
  }

  sendOutputs(): void {
    const { runs, head } = this.plan;
    const { frame } = this;
    const hasNewY = this.drivenPoints.hasChanged();
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      const isY = run.area === 'Y';
      if (run.access === 'read' || (isY && !hasNewY)) continue;
      const first = this.starts[index];
      const { driven } = this.images.outputs;
      const home = this.homes[index];
      const { offset } = run;
      const count = scanCells(run);
      for (let at = 0; at < count; at++) {
        const value = isY ? driven[head + offset + at] : home[offset + at];
        if (value !== frame[first + at]) this.send(first + at, value);
      }
    }
    if (this.unsent) this.sends.send(frame);
    this.unsent = false;
  }

  /** Whether this Y, or this word of its buffer memory, is one of the module's outputs. */
  putsOut(area: ModuleRun['area'], number: number): boolean {
    const { head, points, runs } = this.plan;
    if (isStation(this.plan))
      return runs.some((run) => run.area === area && number >= run.offset && number < run.offset + run.count);
    if (area !== 'G') return number >= head && number < head + points;
    const cell = this.cellOf(number);
    return cell !== NONE && this.runOf(cell).access !== 'read';
  }

  /** Notes a write that may have left these bytes as they were, which `sendOutputs` cannot see. */
  noteWrite(address: number, bytes: number): void {
    const { runs } = this.plan;
    const from = (address - this.area.buffer.address) >> 1;
    const to = (address + bytes + 1 - this.area.buffer.address) >> 1;
    if (to <= 0 || from >= this.buffer.length) return;
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      if (run.area !== 'G') continue;
      for (let word = Math.max(from, run.offset); word < Math.min(to, run.offset + scanCells(run)); word++) {
        const cell = this.starts[index] + word - run.offset;
        this.insisting[cell] = POLLS_IN_FLIGHT;
        if (this.simulated) this.field[cell] = this.buffer[word];
      }
    }
  }

  /** In a simulation, a station's inputs keep what was written to these bytes until their source next changes. */
  simulateInputs(address: number, bytes: number): void {
    const { runs } = this.plan;
    for (let index = 0; index < runs.length; index++) {
      const run = runs[index];
      if (run.access !== 'read' || !isStored(run)) continue;
      const home = this.homes[index];
      const shift = home.BYTES_PER_ELEMENT - 1;
      const from = Math.max(run.offset, (address - home.byteOffset) >> shift);
      const to = Math.min(run.offset + run.count, (address + bytes + shift - home.byteOffset) >> shift);
      for (let point = from; point < to; point++) this.field[this.starts[index] + point - run.offset] = home[point];
    }
  }

  /** The cell that carries this word of buffer memory, or NONE. For a plant, as are the next two. */
  cellOf(word: number): number {
    const { runs } = this.plan;
    const index = runs.findIndex((run) => run.area === 'G' && word >= run.offset && word < run.offset + scanCells(run));
    return index < 0 ? NONE : this.starts[index] + word - runs[index].offset;
  }

  /** A word as it is in the field, where an output is safe unless the CPU `isDriving`. */
  fieldWord(word: number, cell: number, isDriving: boolean): number {
    if (cell === NONE) return this.buffer[word];
    const run = this.runOf(cell);
    if (run.access === 'read') return this.field[cell];
    const safe = isDriving ? -1 : safeWord(run, word - run.offset);
    return safe < 0 ? this.frame[cell] : safe;
  }

  /** Sets an input word in the field. The program sees it only while the module is online. */
  driveWord(word: number, cell: number, value: number, isOnline: boolean): void {
    if (cell !== NONE) this.field[cell] = value;
    if (isOnline && (cell === NONE || !this.runOf(cell).isSource)) this.buffer[word] = value;
  }

  /** Puts back to safe what the module would not take. Whether there was any. */
  dropRefusedValues(behaviour: Behaviour | undefined): boolean {
    const { runs } = this.plan;
    let hasDropped = false;
    for (let index = 0; index < runs.length; index++) {
      if (this.stateWord[1 + index] === 0) continue;
      const stamp = Atomics.exchange(this.stateWord, 1 + index, 0);
      const run = runs[index];
      const first = this.starts[index];
      hasDropped = true;
      this.insisting.fill(0, first, first + run.count);
      // Values that were written since have yet to be tried.
      if (run.access !== 'write' || stamp !== versionStamp(this.frame, this.firstVersion + first, run.count)) continue;
      for (let at = 0; at < scanCells(run); at++) this.homes[index][run.offset + at] = safeWord(run, at);
      behaviour?.dropValue?.(index);
    }
    return hasDropped;
  }

  private runOf(cell: number): ModuleRun {
    let index = 0;
    while (this.starts[index + 1] <= cell) index++;
    return this.plan.runs[index];
  }

  private send(cell: number, value: number): void {
    this.frame[cell] = value;
    this.frame[this.firstVersion + cell] = (this.frame[this.firstVersion + cell] + 1) & 0x3fffffff;
    this.unsent = true;
  }

  private applyInputs(run: ModuleRun, first: number, poll: Int32Array): void {
    if (this.simulated && run.isSource) return;
    for (let at = 0; at < run.count; at++) {
      const value = poll[first + at];
      if (this.simulated && value === this.polled[first + at]) continue;
      this.polled[first + at] = this.field[first + at] = value;
      if (run.area === 'X') this.images.inputs.drive(this.plan.head + run.offset + at, value);
      else if (run.area === 'G' && !run.isSource) this.buffer[run.offset + at] = value;
    }
  }

  private applyReadBack(run: ModuleRun, first: number, poll: Int32Array): void {
    const { frame, buffer, firstVersion } = this;
    for (let at = 0; at < run.count; at++) {
      const cell = first + at;
      const word = run.offset + at;
      const insists = this.insisting[cell] > 0;
      if (insists) this.insisting[cell]--;
      const isOlder = poll[firstVersion + cell] !== frame[firstVersion + cell] || buffer[word] !== frame[cell];
      if (isOlder || poll[cell] === frame[cell]) continue;
      if (insists) this.send(cell, buffer[word]);
      else buffer[word] = frame[cell] = poll[cell];
      this.unsent = true;
    }
  }
}
