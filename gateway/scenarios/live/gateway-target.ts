import { DiskFolder } from '../../../drivers/storage/disk-folder';
import { readIfThere } from '../../../drivers/storage/folder';
import type { PlantFault } from '../../../runtime/plant/plant-view';
import { ioPointsOf, ioWritesOf, levelWrite } from '../../../runtime/points/bit-writes';
import type { Point } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import type { PointWrite, Value } from '../../../runtime/points/values';
import type { Mode, ModeRequest } from '../../../runtime/scan/status';
import type { Edge } from '../../../runtime/scan/virtual-machine';
import { CommandError } from '../../common/command-error';
import type { Act, CaseOperations } from '../../control/case-operations';
import type { ControlClient } from '../../control/client';
import { RigClient } from '../../control/rig-client';
import type { Rig } from '../../interface/rig';
import type { Project } from '../../project/project';
import { cpuTrouble } from '../cpu-trouble';
import type { Guard } from '../guard/guard';
import { guardGateway } from '../invariants/gateway-guard';
import type { Bounce, Enforcement, PulseTrain, Response } from '../target';
import { measureEdges, timeResponse } from './stamped-edges';
import type { LiveTarget } from './station';
import { Timeline, type Seen } from './timeline';
import { textOf } from './write-text';

const LONGEST_BLIND_MS = 100;

/** One case on a running gateway. The gateway releases what it holds when `client` goes, for whatever reason. */
export class GatewayTarget implements LiveTarget {
  private readonly timeline: Timeline;
  private readonly rig: Rig;
  private readonly resolver: PointResolver;
  /** Where each name is among the values of a moment. */
  private readonly columns: ReadonlyMap<string, number>;
  private zeroCpuMs = 0;
  private lookedAt = 0;
  private guard: Guard | undefined;
  private enforcement: Enforcement | undefined;
  /** Set while a reset is under way, when a sample may count its time from either side of it. */
  private resetAtUs: number | undefined;

  /** `followed` are the points that the case compares. */
  constructor(
    readonly client: ControlClient,
    private readonly project: Project,
    private readonly stateDir: string,
    followed: readonly Point[],
    private readonly interrupt: AbortSignal,
  ) {
    this.resolver = new PointResolver(project.layout, project.compiled.labels, project.plant?.labels);
    this.columns = new Map([...new Set(followed.map((point) => this.nameOf(point)))].map((name, at) => [name, at]));
    this.timeline = new Timeline(() => this.act({ act: 'look' }), project.cpu.scanUs / 1000 || 1);
    this.rig = new RigClient({
      // A long train or measurement must still notice an interrupt, a reload or a lost force.
      request: async (op, fields) => {
        interrupt.throwIfAborted();
        this.guard?.interrupt();
        if (performance.now() - this.lookedAt > LONGEST_BLIND_MS) await this.timeline.latest();
        return client.request(op, fields);
      },
    });
  }

  async begin(start: Omit<CaseOperations['begin']['request'], 'names'>): Promise<void> {
    await this.client.request('begin', { ...start, names: [...this.columns.keys()] });
    await this.go({ act: 'look' });
    this.zeroCpuMs = this.timeline.present.cpuMs;
  }

  get elapsedUs(): number {
    return this.elapsedUsAt(this.timeline.present.cpuMs);
  }

  get mode(): Mode | undefined {
    return this.timeline.mode;
  }

  /** For a sample of a capture that was taken since the last reset. */
  elapsedUsAt(cpuMs: number): number {
    return this.resetAtUs ?? ((cpuMs - this.zeroCpuMs) | 0) * 1000;
  }

  /** The name by which the gateway finds a step's point. The first value of a list is still called after its array. */
  nameOf({ text, declared }: Point): string {
    return declared && this.resolver.resolve(text).type.kind === 'ARRAY' ? `${text} item 1` : text;
  }

  async trouble(): Promise<string | undefined> {
    const trouble = cpuTrouble(await this.client.request('status', {}));
    if (trouble) return trouble;
    return this.timeline.hasMissed
      ? 'The values changed faster than they could be fetched, so some scans went unseen.'
      : undefined;
  }

  async plantFault(): Promise<PlantFault | undefined> {
    return (await this.client.request('status', {})).plantFault;
  }

  async read(points: readonly Point[]): Promise<Value[]> {
    const names = points.map((point) => this.nameOf(point));
    if (!names.every((name) => this.columns.has(name))) return this.client.request('read', { names });
    const pick = this.picker(points);
    const then = pick(this.timeline.present.values);
    return then.every((value) => value !== undefined) ? then : pick(await this.timeline.latest());
  }

  write(writes: readonly PointWrite[]): Promise<void> {
    return this.go({ act: 'write', values: this.assignments(writes) });
  }

  stick(writes: readonly PointWrite[]): Promise<void> {
    return this.go({ act: 'stick', values: this.assignments(writes) });
  }

  release(points: readonly Point[] | 'all'): Promise<void> {
    const namesOf = (point: Point): string[] =>
      (point.device === 'G' ? [point] : ioPointsOf(point)).map(({ text }) => text);
    return this.go({ act: 'release', names: points === 'all' ? points : points.flatMap(namesOf) });
  }

  scan(count: number): Promise<void> {
    return this.timeline.scan(count);
  }

  wait(us: number): Promise<void> {
    return this.timeline.wait(us / 1000);
  }

  async until(points: readonly Point[], holds: (values: Value[]) => boolean, withinUs: number): Promise<Value[]> {
    const pick = this.picker(points);
    await this.timeline.until((values) => holds(pick(values)), withinUs / 1000);
    return pick(this.timeline.present.values);
  }

  async response(
    stimulus: readonly PointWrite[],
    points: readonly Point[],
    holds: (values: Value[]) => boolean,
    withinUs: number,
  ): Promise<Response> {
    const values = this.assignments(stimulus);
    const response = await timeResponse(this.rig, {
      causes: values.map(([name]) => name),
      effects: points.map((point) => this.nameOf(point)),
      withinUs,
      holds,
      changes: (before) => values.some(([, text], at) => text !== String(before[at])),
      stimulate: () => this.go({ act: 'write', values }),
    });
    await this.until(points, holds, response.delayUs ?? withinUs);
    return response;
  }

  pulses(bit: Point, { count, highUs, lowUs }: PulseTrain): Promise<void> {
    return this.play(bit, 1, [highUs, lowUs], 2 * count, 0);
  }

  bounce(bit: Point, { to, count, gapUs }: Bounce): Promise<void> {
    return this.play(bit, to ? 1 : 0, [gapUs], 2 * count + 1, to);
  }

  async measure(bit: Point, duringUs: number): Promise<Edge[]> {
    const edges = await measureEdges(this.rig, this.nameOf(bit), duringUs);
    await this.go({ act: 'look' });
    const startUs = this.elapsedUs - duringUs;
    return edges.map(({ atUs, level }) => ({ atUs: startUs + atUs, level }));
  }

  readFile(path: string): Buffer | undefined {
    return readIfThere(new DiskFolder(this.stateDir), path);
  }

  async setMode(mode: ModeRequest): Promise<void> {
    await this.go({ act: 'look' });
    const { elapsedUs } = this;
    if (mode === 'reset') this.resetAtUs = elapsedUs;
    await this.go({ act: 'mode', mode });
    if (mode !== 'reset') return;
    await this.enforcement?.catchUp();
    this.zeroCpuMs = this.timeline.present.cpuMs - elapsedUs / 1000;
    this.resetAtUs = undefined;
  }

  restart(): Promise<void> {
    return this.setMode('reset');
  }

  setConnected(module: string, connected: boolean): Promise<void> {
    return this.go({ act: connected ? 'reconnect' : 'disconnect', module });
  }

  receive(module: string, bytes: string): Promise<void> {
    return this.go({ act: 'receive', module, bytes });
  }

  takeSent(module: string): Promise<string[]> {
    return this.client.request('sent', { module });
  }

  async enforce(guard: Guard): Promise<Enforcement | undefined> {
    this.guard = guard;
    return (this.enforcement = await guardGateway(this.client.project, guard, this));
  }

  async end(): Promise<void> {
    try {
      this.timeline.mode = await this.client.request('end', {});
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      throw new CommandError(
        `${error.message}. A gateway that still runs releases a case by itself; see rungate status`,
      );
    } finally {
      this.enforcement?.stop();
      this.client.close();
    }
  }

  /** The write at the end hands the bit from the train to the case. */
  private async play(bit: Point, first: 0 | 1, holdsUs: number[], levels: number, last: number): Promise<void> {
    await this.rig.play({ name: this.nameOf(bit), first, holdsUs, levels });
    await this.write([levelWrite(bit, last)]);
  }

  private picker(points: readonly Point[]): (values: readonly Value[]) => Value[] {
    const columns = points.map((point) => this.columns.get(this.nameOf(point)) ?? -1);
    return (values) => columns.map((column) => values[column]);
  }

  private assignments(writes: readonly PointWrite[]): [string, string][] {
    return writes
      .flatMap((write) => (ioPointsOf(write.location).length > 0 ? ioWritesOf(write) : write))
      .map((write) => [this.nameOf(write.location), textOf(write, this.project.cpu.stringEncoding)]);
  }

  private async go(act: Act): Promise<void> {
    this.timeline.jump(await this.act(act));
  }

  private act(act: Act): Promise<Seen> {
    this.interrupt.throwIfAborted();
    this.guard?.interrupt();
    this.lookedAt = performance.now();
    return this.client.request('act', act);
  }
}
