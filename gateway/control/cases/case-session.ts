// The gateway's side of a live case. All that the case holds is kept here, so that it ends with its client.
import { isDeepStrictEqual } from 'node:util';
import { byteCount, type Point } from '../../../runtime/points/point';
import { ioPointsOf } from '../../../runtime/points/bit-writes';
import type { Value } from '../../../runtime/points/values';
import type { Mode, ModeRequest } from '../../../runtime/scan/status';
import { Refused, type SimulatedModule, type Gateway } from '../../interface/gateway';
import { Moments, type Moment } from './moments';
import { mustStop } from './parting-mode';

const SOURCE = 'a live test';
const MOST_FRAMES = 10_000;

type Assignment = readonly [Point, string];

export interface CaseStart {
  /** For the log. */
  readonly name: string;
  /** What its moments hold. */
  readonly names: readonly string[];
  readonly captured: number;
  /** The serial modules whose frames it wants. */
  readonly listensTo: readonly string[];
}

export class CaseSession {
  private readonly project;
  private readonly foundMode: Mode;
  private readonly moments: Moments;
  /** By device, the X and Y that are forced. */
  private readonly held = new Map<string, { readonly assignment: Assignment; readonly isStuck: boolean }>();
  /** By name, buffer memory: it may feed an analog output, or have been taken from the plant. */
  private readonly buffered = new Map<string, { readonly point: Point; readonly before: Value; written: Value }>();
  private readonly disconnected = new Set<SimulatedModule>();
  private readonly frames = new Map<SimulatedModule, string[]>();
  private hasChangedMode = false;

  /** `owner` also owns the forces of the case's pulse trains. */
  constructor(
    private readonly gateway: Gateway,
    private readonly owner: object,
    { name, names, captured, listensTo }: CaseStart,
  ) {
    const ports = listensTo.map((module) => this.module(module));
    this.project = gateway.project;
    this.foundMode = gateway.status().mode;
    this.moments = new Moments(gateway, names, captured);
    for (const port of ports) {
      const frames: string[] = [];
      this.frames.set(port, frames);
      port.onSent = (bytes) => frames.length < MOST_FRAMES && frames.push(bytes);
    }
    gateway.audit.writes.record(SOURCE, () => `${SOURCE} began the case ${JSON.stringify(name)}`);
  }

  /** Refuses once the case no longer has the controller as it set it up. */
  check(): void {
    const { gateway } = this;
    if (gateway.project !== this.project) throw new Refused('the programs were changed during the case');
    if (this.held.size === 0) return;
    const owned = new Set(gateway.status().forces.flatMap(({ device, owned }) => (owned ? device : [])));
    const gone = [...this.held.keys()].filter((device) => !owned.has(device));
    if (gone.length > 0)
      throw new Refused(`the case no longer holds ${gone.join(', ')}, after a force, unforce or reset from outside`);
  }

  look(): Promise<Moment[]> {
    return this.moments.after([]);
  }

  /** `values` name each X and Y by itself. Those are forced. */
  async write(values: readonly Assignment[], isStuck: boolean): Promise<Moment[]> {
    const { gateway } = this;
    const forced = values.filter(([point]) => ioPointsOf(point).length > 0);
    const written = values.filter((each) => !forced.includes(each));
    const buffer = written.map(([point]) => point).filter(({ device }) => device === 'G');
    let [before, after]: Value[][] = [[], []];
    const changes = [
      async () => (before = await gateway.read(buffer)),
      async () => {
        await gateway.force(forced, SOURCE, this.owner);
        for (const assignment of forced) this.held.set(assignment[0].text, { assignment, isStuck });
      },
      async () => written.length > 0 && gateway.write(written, SOURCE),
      async () => (after = await gateway.read(buffer)),
    ];
    try {
      // An R is written only once its block has been asked for, which would be after the look.
      if (!written.some(([point]) => point.windowed)) return await this.moments.after(changes);
      for (const change of changes) await change();
      return await this.look();
    } finally {
      after.forEach((value, at) => {
        const point = buffer[at];
        this.buffered.set(point.text, { point, before: before[at], ...this.buffered.get(point.text), written: value });
      });
    }
  }

  async release(points: readonly Point[] | 'all'): Promise<Moment[]> {
    const bits = points === 'all' ? points : points.flatMap(ioPointsOf);
    if (bits === 'all') this.held.clear();
    else for (const { text } of bits) this.held.delete(text);
    const taken = [...this.buffered.values()]
      .map(({ point }) => point)
      .filter(
        ({ address }) =>
          points === 'all' ||
          points.some((each) => address >= each.address && address < each.address + byteCount(each)),
      );
    await this.gateway.releaseInputs(taken);
    return this.moments.after([() => this.gateway.unforce(bits, SOURCE, this.owner)]);
  }

  /** A reset ends all forces, but no power cut changes the level of an input, or frees what is stuck. */
  setMode(mode: ModeRequest): Promise<Moment[]> {
    const { gateway, held } = this;
    const change = (): Promise<void> => gateway.setMode(mode, SOURCE);
    if (mode !== 'reset') {
      this.hasChangedMode = true;
      return this.moments.after([change]);
    }
    const others = gateway.status().forces.filter(({ device }) => !held.has(device));
    if (others.length > 0)
      throw new Refused(`a reset would end the forces on ${others.map(({ device }) => device).join(', ')}`);
    this.hasChangedMode = true;
    for (const [device, { isStuck }] of held) if (device.startsWith('Y') && !isStuck) held.delete(device);
    const kept = [...held.values()].map(({ assignment }) => assignment);
    return this.moments.after([change, () => gateway.force(kept, SOURCE, this.owner)], true);
  }

  async setConnected(name: string, connected: boolean): Promise<Moment[]> {
    const module = this.module(name);
    const moments = await this.look();
    module.setConnected(connected);
    if (connected) this.disconnected.delete(module);
    else this.disconnected.add(module);
    return moments;
  }

  async receive(name: string, bytes: string): Promise<Moment[]> {
    const moments = await this.look();
    this.module(name).receive?.(bytes);
    return moments;
  }

  takeSent(name: string): string[] {
    return this.frames.get(this.module(name))?.splice(0) ?? [];
  }

  /** Tries every part, whatever becomes of the others. Stops first, so that no release can start anything. */
  async end(): Promise<void> {
    const { gateway } = this;
    this.moments.close();
    for (const port of this.frames.keys()) port.onSent = undefined;
    const failures: unknown[] = [];
    const note = (error: unknown): unknown => failures.push(error);
    if (this.hasChangedMode && mustStop(this.foundMode, gateway.status().mode))
      await gateway.setMode('stop', `the end of ${SOURCE}`).catch(note);
    await gateway.unforce('all', `the end of ${SOURCE}`, this.owner).catch(note);
    await this.restoreBuffers().catch(note);
    for (const module of this.disconnected) module.setConnected(true);
    if (failures.length > 0) throw failures[0];
  }

  /** A word that the program has changed since is the program's. */
  private async restoreBuffers(): Promise<void> {
    const entries = [...this.buffered.values()].reverse();
    if (entries.length === 0) return;
    const points = entries.map(({ point }) => point);
    const now = await this.gateway.read(points);
    const untouched = entries.filter(({ written }, at) => isDeepStrictEqual(written, now[at]));
    await this.gateway.write(untouched.map(({ point, before }) => [point, String(before)]));
    await this.gateway.releaseInputs(points);
  }

  private module(name: string): SimulatedModule {
    const module = this.gateway.simulatedModule(name);
    if (!module) throw new Refused(`no simulated module is named ${name}`);
    return module;
  }
}
