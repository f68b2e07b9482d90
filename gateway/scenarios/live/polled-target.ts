import { setTimeout as sleep } from 'node:timers/promises';
import { formatDuration } from '../../../runtime/duration';
import { ioPointsOf, ioWritesOf, levelWrite } from '../../../runtime/points/bit-writes';
import type { Point } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import type { PointWrite, Value } from '../../../runtime/points/values';
import type { Mode, ModeRequest } from '../../../runtime/scan/status';
import { CommandError } from '../../common/command-error';
import { describePoint } from '../../project/describe-point';
import type { Project } from '../../project/project';
import { remotePoint } from '../../targets/mc-names';
import { modeIn, type McTarget } from '../../targets/mc-target';
import type { Bounce, PulseTrain } from '../target';
import type { Guardian } from './guardian';
import { McHolds } from './mc-holds';
import { describeUndo, NOTHING_TO_UNDO, putBack, undo, type Undo } from './mc-undo';
import { McWords } from './mc-words';
import type { LiveTarget } from './station';
import { textOf } from './write-text';

export const SHORTEST_LEVEL_US = 20_000;
/** A level of a train may last this much longer than asked, or twice as long if that is more. */
const LEVEL_SLACK_MS = 100;
const POLL_MS = 2;
const SLOW_POLL_MS = 25;
const RESET_PATIENCE_MS = 30_000;

const shown = (ms: number): string => formatDuration(Math.ceil(ms) * 1000);

function beyondTheProtocol(): never {
  throw new CommandError('MC protocol cannot do that');
}

/** One case on a CPU that can only be read and written. It may miss a short state, but never passes on a guess. */
export class PolledTarget implements LiveTarget {
  mode: Mode | undefined;
  /** Hears every read. */
  onValues: ((points: readonly Point[], values: readonly Value[]) => void) | undefined;
  readonly measure = beyondTheProtocol;
  readonly response = beyondTheProtocol;
  readonly readFile = beyondTheProtocol;
  readonly setConnected = beyondTheProtocol;
  readonly receive = beyondTheProtocol;
  readonly takeSent = beyondTheProtocol;
  private readonly holds = new McHolds();
  private readonly words: McWords;
  /** The mode, the scan counter and the error. */
  private readonly state: readonly Point[];
  private startMs = 0;
  /** Since the case began, as SD420 tells. */
  private scans = 0;
  private scanCounter: number | undefined;
  private errorCode = 0;
  private foundMode: Mode | undefined;
  /** A relay in the middle of a train. */
  private pulsed: string | undefined;
  /** The longest time between two polls of an `until` that ran out. */
  private blindMs: number | undefined;

  constructor(
    private readonly cpu: McTarget,
    private readonly project: Project,
    private readonly guardian: Guardian,
    private readonly interrupt: AbortSignal,
  ) {
    this.words = new McWords(cpu, project.layout);
    const resolver = new PointResolver(project.layout, []);
    this.state = ['SD203', 'SD420', 'SD0'].map((name) => resolver.resolve(name));
  }

  async begin(): Promise<void> {
    await this.guardian.owe(NOTHING_TO_UNDO);
    await this.read([]);
    this.startMs = performance.now();
  }

  get elapsedUs(): number {
    return Math.round(performance.now() - this.startMs) * 1000;
  }

  trouble(): string | undefined {
    const { mode, errorCode, blindMs } = this;
    const error = errorCode === 0 ? '' : ` after error ${errorCode}`;
    if (error || mode !== 'run') return `The CPU is in ${mode?.toUpperCase() ?? 'an unknown mode'}${error}.`;
    return blindMs === undefined
      ? undefined
      : `Polls were up to ${shown(blindMs)} apart, and may have missed a shorter state.`;
  }

  /** Each read also follows the CPU's state, and checks what the case holds. */
  async read(points: readonly Point[]): Promise<Value[]> {
    this.interrupt.throwIfAborted();
    const { layout, cpu } = this.project;
    const held = [...this.holds.all.values()].map(({ bit }) => bit);
    const remote = [...this.state, ...held, ...points].map((point) => remotePoint(point, layout));
    const named = points.length > 0 ? points : this.state;
    const [state, counter, error, ...rest] = await this.cpu.readPoints(
      remote,
      cpu.stringEncoding,
      named.map(({ text }) => text),
    );
    this.mode = modeIn(state);
    this.errorCode = Number(error);
    this.scans += (Number(counter) - (this.scanCounter ?? Number(counter))) & 0xffff;
    this.scanCounter = Number(counter);
    this.holds.check(rest, this.mode, this.scans);
    const values = rest.slice(held.length);
    this.onValues?.([...held, ...points], rest);
    return values;
  }

  async write(writes: readonly PointWrite[], isStuck = false): Promise<void> {
    const bits = writes.flatMap(ioWritesOf);
    const before = await this.read(bits.map(({ location }) => location));
    bits.forEach(({ location, bytes }, at) => this.holds.add(location, bytes[0], Number(before[at]), isStuck));
    await this.words.note(writes);
    await this.guardian.owe(this.owed());
    await this.send(writes);
  }

  stick(writes: readonly PointWrite[]): Promise<void> {
    return this.write(writes, true);
  }

  async release(points: readonly Point[] | 'all'): Promise<void> {
    const levels = this.holds.levelsToRestore(
      points === 'all' ? undefined : points.flatMap(ioPointsOf).map(({ text }) => text),
    );
    await putBack(this.cpu, levels);
    for (const [device] of levels) this.holds.all.delete(device);
    await this.guardian.owe(this.owed());
  }

  /** At least that many. Outside RUN the same time passes. */
  async scan(count: number): Promise<void> {
    await this.read([]);
    for (const last = this.scans + count; this.scans < last; await this.read([])) {
      if (this.mode !== 'run') return this.wait((last - this.scans) * (this.project.cpu.scanUs || 1000));
      await sleep(POLL_MS);
    }
  }

  async wait(us: number): Promise<void> {
    const end = performance.now() + us / 1000;
    for (let left = us / 1000; left > 0; left = end - performance.now()) {
      await sleep(Math.min(left, SLOW_POLL_MS));
      await this.read([]);
    }
  }

  /** A reply after the limit shows nothing about the time before it. */
  async until(points: readonly Point[], holds: (values: Value[]) => boolean, withinUs: number): Promise<Value[]> {
    let last = performance.now();
    const end = last + withinUs / 1000;
    for (let blindMs = 0; ; await sleep(Math.min(POLL_MS, (end - last) / 2))) {
      const values = await this.read(points);
      const now = performance.now();
      blindMs = Math.max(blindMs, now - last);
      if (now <= end && holds(values)) return values;
      if (now > end && holds(values))
        throw new CommandError(
          `it held at a poll ${shown(now - end)} past the limit, which is too coarse to tell whether it came in time`,
        );
      last = now;
      if (now <= end) continue;
      this.blindMs = blindMs;
      return values;
    }
  }

  async pulses(bit: Point, { count, highUs, lowUs }: PulseTrain): Promise<void> {
    await this.alternate(bit, 1, count, highUs, lowUs);
  }

  async bounce(bit: Point, { to, count, gapUs }: Bounce): Promise<void> {
    await this.alternate(bit, to, count, gapUs, gapUs);
    await this.write([levelWrite(bit, to)]);
  }

  async setMode(mode: ModeRequest): Promise<void> {
    await this.read([]);
    this.foundMode ??= this.mode ?? 'stop';
    await this.guardian.owe(this.owed());
    // A CPU takes a reset only in STOP.
    await this.cpu.setMode(mode === 'reset' ? 'stop' : mode);
    if (mode === 'reset') await this.reset();
    await this.read([]);
  }

  restart(): Promise<void> {
    return this.setMode('reset');
  }

  async end(): Promise<void> {
    const owed = this.owed();
    try {
      await undo(this.cpu, owed);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      throw new CommandError(
        `${error.message}. Still to be put back: ${describeUndo(owed)}. That is tried for 30 s more`,
      );
    }
    await this.guardian.owe(NOTHING_TO_UNDO);
    if (owed.foundMode) this.mode = (await this.cpu.inspect([])).mode;
  }

  private owed(): Undo {
    const { holds, pulsed, foundMode } = this;
    return {
      levels: [...holds.levelsToRestore(), ...(pulsed ? [[pulsed, '0'] as const] : [])],
      words: [...this.words.all.values()],
      foundMode,
    };
  }

  private async send(writes: readonly PointWrite[]): Promise<void> {
    const { layout, cpu } = this.project;
    const values = writes.map(
      (write) => [remotePoint(write.location, layout), textOf(write, cpu.stringEncoding)] as const,
    );
    await this.cpu.writePoints(values, cpu.stringEncoding);
    await this.read([]);
    this.holds.confirm(this.scans);
  }

  /** A real CPU drops its connections as it resets, and takes some seconds to answer again. */
  private async reset(): Promise<void> {
    await this.cpu.setMode('reset');
    const kept = this.holds.afterReset();
    this.scanCounter = undefined;
    for (const end = performance.now() + RESET_PATIENCE_MS; ; await sleep(SLOW_POLL_MS)) {
      const failure = await this.read([]).then(
        () => undefined,
        (error: unknown) => error,
      );
      if (!failure) break;
      if (this.interrupt.aborted || performance.now() > end) throw failure;
    }
    await this.send(kept.map(({ bit, level }) => levelWrite(bit, level)));
  }

  private async alternate(bit: Point, first: number, count: number, firstUs: number, secondUs: number): Promise<void> {
    if (ioPointsOf(bit).length === 0) this.pulsed = describePoint({ ...bit, declared: true }, this.project).device;
    for (let turn = 0; turn < count; turn++) {
      await this.keepLevel(bit, first, firstUs);
      await this.keepLevel(bit, 1 - first, secondUs);
    }
    this.pulsed = undefined;
    await this.guardian.owe(this.owed());
  }

  private async keepLevel(bit: Point, level: number, us: number): Promise<void> {
    const start = performance.now();
    await this.write([levelWrite(bit, level)]);
    await this.wait(us);
    const [askedMs, tookMs] = [us / 1000, performance.now() - start];
    if (tookMs > askedMs + Math.max(askedMs, LEVEL_SLACK_MS))
      throw new CommandError(
        `a level of ${formatDuration(us)} took ${shown(tookMs)}: the link or this machine is too slow for the train`,
      );
  }
}
