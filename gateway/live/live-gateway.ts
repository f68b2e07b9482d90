import { EventEmitter } from 'node:events';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ProgramJob } from '../../drivers/storage/storage';
import { foldName } from '../../runtime/language/syntax';
import type { Location } from '../../runtime/memory/location';
import { ModuleBusSide } from '../../runtime/memory/module-image';
import { PlantView } from '../../runtime/plant/plant-view';
import { FILE_BLOCK_OFFSET, inFileBlock, PointError, type Point } from '../../runtime/points/point';
import { ProgramPointResolver } from '../../runtime/points/local-copies';
import { decodeValue, encodeValue, type Value } from '../../runtime/points/values';
import { readActivity, type Activity } from '../../runtime/scan/activity';
import type { Clear } from '../../runtime/scan/clear';
import { RequestClient } from '../../runtime/scan/request-client';
import { RequestRefused, type DeviceWrite } from '../../runtime/scan/requests';
import type { ModeRequest } from '../../runtime/scan/status';
import { RoutingTable } from '../../runtime/scan/routing-table';
import { withFields } from '../../runtime/with-fields';
import type { Log } from '../common/log';
import { Audit } from '../interface/audit-log';
import {
  Refused,
  type SimulatedModule,
  type Gateway,
  type GatewayEvents,
  type PastError,
  type Reloaded,
  type Status,
} from '../interface/gateway';
import { PeerRegistry } from '../interface/peer-registry';
import type { Recording } from '../interface/recording';
import type { RigHost } from '../interface/rig';
import type { Project } from '../project/project';
import { Recordings } from '../recording/source';
import type { LiveController } from './controller';
import { Forces } from './forces';
import type { LoadedProject } from './load';
import { OnlineChanges } from './online-changes';
import { StatusReader } from './status-reader';
import { LiveTaps } from './taps';
import { LiveRig } from './test-rig/live-rig';
import { StatusWatch } from './watch';

const WATCH_MS = 50;

/** The `Gateway` of a controller in this process, but for what it stores. */
export abstract class LiveGateway implements Gateway {
  readonly events = new EventEmitter<GatewayEvents>();
  readonly audit: Audit;
  readonly taps: LiveTaps;
  readonly peers = new PeerRegistry();
  project: Project;
  private readonly changes: OnlineChanges;
  /** The requests that an online change lets finish first. */
  private readonly underWay = new Set<Promise<unknown>>();
  private resolver: ProgramPointResolver;
  private readonly statusReader: StatusReader;
  /** Set from the first online change on. Requests wait for it, since labels may be moving. */
  private replaced: Promise<unknown> | undefined;
  readonly routes: RoutingTable;
  private readonly requests: RequestClient;
  private readonly plant: PlantView | undefined;
  private readonly forces: Forces;
  private readonly recordings: Recordings;
  private readonly watch: StatusWatch;
  private liveRig: LiveRig | undefined;
  private timer: NodeJS.Timeout | undefined;
  private closed = false;
  /** The scan may already run programs whose labels are not where `project` says. */
  private isSwapping = false;

  constructor(
    project: LoadedProject,
    readonly stateDir: string,
    readonly log: Log,
    private readonly controller: LiveController,
  ) {
    this.project = project;
    this.audit = new Audit(log);
    this.changes = new OnlineChanges(this, project, (next) => this.swap(next));
    this.resolver = new ProgramPointResolver(project);
    this.requests = new RequestClient(controller.shared);
    this.statusReader = new StatusReader(controller);
    this.plant = controller.shared.plant && new PlantView(controller.shared.plant, controller.shared);
    this.routes = new RoutingTable(controller.shared.routes);
    this.forces = new Forces(this, controller.shared);
    this.taps = new LiveTaps(this, controller.shared);
    this.recordings = new Recordings(this, controller.recording);
    this.watch = new StatusWatch(this);
  }

  get rig(): RigHost {
    return (this.liveRig ??= new LiveRig(this, this.controller.shared, this.controller.usesOnoff));
  }

  get cpuImages(): Gateway['cpuImages'] {
    return this.controller.shared;
  }

  abstract errors(): readonly PastError[];

  startWatching(): void {
    this.timer = setInterval(() => this.watch.look(this.status()), WATCH_MS);
  }

  /** Refuses every later request, so that none can undo the shutdown. */
  close(): void {
    this.closed = true;
    clearInterval(this.timer);
    this.audit.flush();
  }

  point(name: string): Point {
    try {
      return this.resolver.resolve(name);
    } catch (error) {
      throw asRefusal(error, []);
    }
  }

  read(points: readonly Point[]): Promise<Value[]> {
    return this.ask(points, async (located) => {
      const raw = await this.requests.read(located);
      return raw.map((bytes, at) => decodeValue(located[at], bytes, this.project.cpu.stringEncoding));
    });
  }

  async write(values: readonly (readonly [Point, string])[], source?: string): Promise<void> {
    const { stringEncoding } = this.project.cpu;
    await this.ask(
      values.map(([point]) => point),
      (located) => this.requests.write(located.map((point, at) => encodeValue(point, values[at][1], stringEncoding))),
    );
    if (source !== undefined) this.audit.wrote(source, values);
  }

  async readRaw(locations: readonly Location[]): Promise<Uint8Array[]> {
    const values = this.closed || this.isSwapping ? undefined : this.requests.readNow(locations);
    return values ?? this.ask([], () => this.requests.read(locations));
  }

  writeRaw(writes: readonly DeviceWrite[]): Promise<void> {
    return this.ask([], () => this.requests.write(writes));
  }

  async together(asks: readonly (() => Promise<unknown>)[]): Promise<void> {
    const send = this.requests.hold();
    const answers: Promise<PromiseSettledResult<unknown>[]>[] = [];
    try {
      for (const ask of asks) {
        answers.push(Promise.allSettled([ask()]));
        await nextTurn();
      }
    } finally {
      send();
    }
    for (const [answer] of await Promise.all(answers)) if (answer.status === 'rejected') throw answer.reason;
  }

  busSide(name: string): ModuleBusSide {
    const { shared, cpu } = this.controller;
    const image = shared.modules.find(({ plan }) => plan.name === name);
    if (!image) throw new Refused(`No module is named ${name}.`);
    return new ModuleBusSide(image, cpu);
  }

  simulatedModule(name: string): SimulatedModule | undefined {
    return this.controller.buses?.simulated?.(name);
  }

  async setMode(mode: ModeRequest, source: string): Promise<void> {
    this.watch.look(this.status());
    await this.ask([], () => this.requests.setMode(mode));
    if (this.closed) return;
    this.audit.requested(source, mode);
    if (mode === 'reset') this.watch.forget();
    this.watch.look(this.status());
  }

  async clear(what: Clear): Promise<void> {
    await this.ask([], () => this.requests.clear(what));
  }

  force(values: readonly (readonly [Point, string])[], source: string, owner?: object): Promise<void> {
    return this.forces.force(values, source, owner);
  }

  unforce(points: readonly Point[] | 'all', source: string, owner?: object): Promise<string[]> {
    return this.forces.unforce(points, source, owner);
  }

  async releaseInputs(points: readonly Point[] | 'all'): Promise<string[]> {
    if (!this.plant) return [];
    // A write that is still on its way would take its input after the release.
    await Promise.allSettled(this.underWay);
    const { names, writes } = this.plant.release(points);
    if (writes.length > 0) await this.writeRaw(writes);
    return names;
  }

  rejoin(name: string, source: string): void {
    if (this.closed) throw new Refused('the gateway is shutting down');
    const { modules } = this.status();
    const module = modules.find((each) => foldName(each.name) === foldName(name));
    if (!module) {
      const names = modules.map((each) => each.name).join(', ') || 'none';
      throw new Refused(`no module is named ${name}; the project has ${names}`);
    }
    if (module.online) return;
    const reason = this.controller.buses?.rejoin?.(module.name);
    if (reason !== undefined || !module.awaitsRejoin)
      throw new Refused(`module ${module.name} cannot rejoin now; ${reason ?? 'it is not waiting for a command'}`);
    this.log.info({ source }, `module ${module.name} was told to rejoin by ${source}`);
  }

  reload(source: string): Promise<Reloaded> {
    return this.changes.reload(source);
  }

  /** Loads or unloads a program for PLOADP and its kin. */
  changePrograms(job: ProgramJob): Promise<boolean> {
    return this.changes.serve(job);
  }

  record(bufferKb: unknown, forUs?: unknown): Promise<Recording> {
    return this.recordings.open(bufferKb, forUs);
  }

  status(): Status {
    return withFields(this.statusReader.read(this.project), {
      plantFault: this.plant?.fault(),
      forces: this.forces.list(),
      peers: this.peers.status(),
    });
  }

  activity(): Activity {
    return readActivity(this.controller.shared, this.project.compiled.programs.length);
  }

  /** Points that were found before it still name the same labels. */
  private swap(project: Project): Promise<void> {
    const done = Promise.allSettled(this.underWay).then(async () => {
      if (this.closed) throw new Refused('the gateway is shutting down');
      this.isSwapping = true;
      try {
        await this.controller.replace(project.compiled);
      } finally {
        this.isSwapping = false;
      }
      this.project = project;
      this.resolver = new ProgramPointResolver(project);
      this.events.emit('reload', project);
    });
    this.replaced = done.catch(() => undefined);
    return done;
  }

  private async ask<Result>(
    points: readonly Point[],
    request: (located: readonly Point[]) => Promise<Result>,
  ): Promise<Result> {
    if (this.replaced) {
      await this.replaced;
      points = points.map((point) => (point.declared ? this.point(point.text) : point));
    }
    if (this.closed) throw new Refused('the gateway is shutting down');
    const answer = (async () =>
      request(points.some(({ windowed }) => windowed) ? await this.locate(points) : points))();
    this.underWay.add(answer);
    try {
      return await answer;
    } catch (error) {
      throw asRefusal(error, points);
    } finally {
      this.underWay.delete(answer);
    }
  }

  /** R lies in the block that RSET has chosen. */
  private async locate(points: readonly Point[]): Promise<Point[]> {
    const [bytes] = await this.requests.read([FILE_BLOCK_OFFSET]);
    return points.map((point) => inFileBlock(point, Buffer.from(bytes).readInt32LE(), this.project.layout));
  }
}

function asRefusal(error: unknown, points: readonly Point[]): unknown {
  if (error instanceof PointError) return new Refused(error.message);
  if (!(error instanceof RequestRefused)) return error;
  if (error.reason !== 'real-input' || points.length === 0) return new Refused(error.message, { cause: error });
  return new Refused(
    `${points[error.item].text} cannot be written, since ${error.message}. Only a force can override that.`,
  );
}
