// The exchange between a bus poller on the main thread and the scan. The scan's end is `scan/module-link.ts`.
//
// Each point or word of a module's runs is a cell. A frame holds every cell's value, then every cell's version.
// The scan raises the version of a 'read-write' cell with each write, and takes a polled value only when the poll
// began after that version was acknowledged. That is why an older poll never overwrites a TO.
import { toDigital, toWords } from '../modules/scaling';
import { Tally } from '../modules/tally';
import { holdsWords, safeValue, safeWord, type ModulePlan } from '../scan/io-plan';
import type { Driving } from '../scan/status';
import { FrameExchange } from './frame-exchange';

/**
 * 'waiting' lasts until the first poll ends. While 'lost' or 'refused', `on_loss` applies and FROM and TO fail.
 * An 'idle' one is a link station whose CPU does not scan. It is like a lost one, but never stops this CPU.
 */
export const MODULE_STATES = ['waiting', 'online', 'lost', 'refused', 'idle'] as const;
export type ModuleState = (typeof MODULE_STATES)[number];

/** One module's shared memory, which can cross threads. */
export interface ModuleImage {
  readonly plan: ModulePlan;
  /** The state, then for each run the `versionStamp` of values that the bus gave up, or 0. */
  readonly state: SharedArrayBuffer;
  readonly inputs: SharedArrayBuffer;
  readonly outputs: SharedArrayBuffer;
  /** One for each channel that the tick counts. */
  readonly tallies: readonly SharedArrayBuffer[];
}

/** The first cell of each run, then the number of cells. */
export function cellStarts(plan: ModulePlan): number[] {
  const starts = [0];
  for (const run of plan.runs) starts.push(starts[starts.length - 1] + run.count);
  return starts;
}

/** Changes with every write to these cells, and is never 0. */
export function versionStamp(versions: ArrayLike<number>, first: number, count: number): number {
  let sum = 0;
  for (let at = first; at < first + count; at++) sum = (sum + (versions[at] & 0xfffffff)) & 0xfffffff;
  return sum + 1;
}

export function createModuleImage(plan: ModulePlan): ModuleImage {
  const words = 2 * cellStarts(plan)[plan.runs.length];
  const state = new SharedArrayBuffer(4 * (1 + plan.runs.length));
  new Int32Array(state)[0] = MODULE_STATES.indexOf(plan.onBus ? 'waiting' : 'online');
  const tallies = (plan.intelligent?.channels ?? []).map(() => Tally.allocate());
  return { plan, state, inputs: FrameExchange.allocate(words), outputs: FrameExchange.allocate(words), tallies };
}

export function moduleState(image: ModuleImage): ModuleState {
  return MODULE_STATES[Atomics.load(new Int32Array(image.state), 0)];
}

/** Consecutive values that the module should be sent. */
export interface OutputWrite {
  /** An index into `ModulePlan.runs`. */
  readonly run: number;
  /** Where in that run the values start. */
  readonly at: number;
  /** 0 or 1 for bits, and 0 to 65535 for words. */
  readonly values: readonly number[];
  /** For `acknowledge`. */
  readonly versions: readonly number[];
}

const UNKNOWN = -1;

/**
 * A driver's end of the image; make one for each module, on the main thread. A round of a poller is:
 * `takeOutputs`, and `acknowledge` for each write that the module confirmed; `beginPoll`, `setInputs` for each reply,
 * `publish`; then `setState`. Writes may also go between the requests of a poll.
 */
export class ModuleBusSide {
  readonly plan: ModulePlan;
  private readonly starts: number[];
  private readonly cells: number;
  private readonly stateWord: Int32Array;
  private readonly inputs: FrameExchange;
  private readonly outputs: FrameExchange;
  private readonly poll: Int32Array;
  private readonly scaled: Int32Array;
  /** For each cell, the value that the module last confirmed, and the version that it had. */
  private readonly confirmed: Int32Array;
  private readonly confirmedVersions: Int32Array;

  constructor(
    private readonly image: ModuleImage,
    private readonly status: Driving,
  ) {
    this.plan = image.plan;
    this.starts = cellStarts(this.plan);
    this.cells = this.starts[this.plan.runs.length];
    this.stateWord = new Int32Array(image.state);
    this.inputs = new FrameExchange(image.inputs);
    this.outputs = new FrameExchange(image.outputs);
    this.poll = new Int32Array(2 * this.cells);
    this.scaled = new Int32Array(2 * this.cells);
    this.confirmed = new Int32Array(this.cells).fill(UNKNOWN);
    this.confirmedVersions = new Int32Array(this.cells);
  }

  get state(): ModuleState {
    return moduleState(this.image);
  }

  /** Set 'online' only after `publish`. A module that was lost may have restarted, so it gets its outputs again. */
  setState(state: Exclude<ModuleState, 'waiting'>): void {
    if (state === 'lost') this.resendOutputs();
    Atomics.store(this.stateWord, 0, MODULE_STATES.indexOf(state));
  }

  /** Call it before the first read request of a poll is sent. */
  beginPoll(): void {
    this.poll.set(this.confirmedVersions, this.cells);
  }

  /** Stores a reply, from position `at` of a run. The scan sees nothing of it before `publish`. */
  setInputs(run: number, values: ArrayLike<number | boolean>, at = 0): void {
    const { count } = this.plan.runs[run];
    const isWords = holdsWords(this.plan.runs[run]);
    if (at < 0 || at + values.length > count)
      throw new RangeError(`${values.length} values from ${at} do not fit run ${run} of module ${this.plan.name}`);
    for (let index = 0; index < values.length; index++) {
      const value = Number(values[index]);
      this.poll[this.starts[run] + at + index] = isWords ? value & 0xffff : Number(value !== 0);
    }
  }

  /** Hands the whole poll to the scan. Leave it out when a request of the poll failed. */
  publish(): void {
    const { poll, scaled, starts } = this;
    scaled.set(poll);
    this.plan.runs.forEach(({ scaling, access }, run) => {
      if (scaling && access === 'read')
        scaled[starts[run]] = toDigital(scaling, poll.subarray(starts[run], starts[run + 1])) & 0xffff;
    });
    this.inputs.send(scaled);
  }

  /**
   * What the module has yet to confirm, all from one scan; the safe values unless a healthy CPU is in RUN or PAUSE.
   * A write that is not acknowledged comes again. It is cheap when nothing changed, so call it as often as you like.
   * A 'write' run comes whole. Of a 'read-write' run come only the words that were written.
   */
  takeOutputs(): OutputWrite[] {
    const driving = this.status.isDriving();
    this.outputs.receive();
    const writes: OutputWrite[] = [];
    this.plan.runs.forEach((run, index) => {
      const safe = driving ? undefined : safeValue(run);
      if (run.access === 'write') this.takeWholeRun(index, safe, writes);
      else if (run.access === 'read-write') this.takeWrittenWords(index, safe, writes);
    });
    // A write whose reply goes missing may still have been carried out.
    for (const { run, at, values } of writes) {
      const first = this.starts[run] + at;
      this.confirmed.fill(UNKNOWN, first, first + values.length);
      this.confirmedVersions.fill(UNKNOWN, first, first + values.length);
      this.poll.fill(UNKNOWN, this.cells + first, this.cells + first + values.length);
    }
    return writes;
  }

  acknowledge(write: OutputWrite): void {
    this.confirmed.set(write.values, this.starts[write.run] + write.at);
    this.confirmedVersions.set(write.versions, this.starts[write.run] + write.at);
  }

  /** The module will not take these values. The scan puts a 'write' run back to safe; a 'read-write' run is read back. */
  giveUp(write: OutputWrite): void {
    if (this.plan.runs[write.run].access === 'read-write') this.acknowledge(write);
    Atomics.store(this.stateWord, 1 + write.run, versionStamp(write.versions, 0, write.versions.length));
  }

  /** Makes the next `takeOutputs` give every 'write' run and safe value again: the periodic refresh. */
  resendOutputs(): void {
    this.confirmed.fill(UNKNOWN);
  }

  private takeWholeRun(run: number, safe: number | undefined, writes: OutputWrite[]): void {
    for (let cell = this.starts[run]; cell < this.starts[run + 1]; cell++) {
      if (this.confirmed[cell] === this.wireValue(run, cell, safe)) continue;
      writes.push(this.describe(run, this.starts[run], this.starts[run + 1], safe));
      return;
    }
  }

  private takeWrittenWords(run: number, safe: number | undefined, writes: OutputWrite[]): void {
    const frame = this.outputs.received;
    const isDue = (cell: number): boolean =>
      safe === undefined
        ? this.confirmedVersions[cell] !== frame[this.cells + cell]
        : this.confirmed[cell] !== this.wireValue(run, cell, safe) || this.confirmedVersions[cell] !== UNKNOWN;
    for (let cell = this.starts[run]; cell < this.starts[run + 1]; cell++) {
      const first = cell;
      while (cell < this.starts[run + 1] && isDue(cell)) cell++;
      if (cell > first) writes.push(this.describe(run, first, cell, safe));
    }
  }

  private wireValue(run: number, cell: number, safe: number | undefined): number {
    const frame = this.outputs.received;
    const { scaling } = this.plan.runs[run];
    const first = this.starts[run];
    if (!scaling) return safe === undefined ? frame[cell] & 0xffff : safeWord(this.plan.runs[run], cell - first);
    return toWords(scaling, safe ?? (frame[first] << 16) >> 16)[cell - first];
  }

  private describe(run: number, first: number, end: number, safe: number | undefined): OutputWrite {
    const frame = this.outputs.received;
    const each = (value: (cell: number) => number): number[] =>
      Array.from({ length: end - first }, (_, index) => value(first + index));
    return {
      run,
      at: first - this.starts[run],
      values: each((cell) => this.wireValue(run, cell, safe)),
      versions: each((cell) => (safe === undefined ? frame[this.cells + cell] : UNKNOWN)),
    };
  }
}
