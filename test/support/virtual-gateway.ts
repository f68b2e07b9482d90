// A `Gateway` on the virtual machine, for testing a service in the test's own process. Scans run only when told to.
import { EventEmitter } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createLog } from '../../gateway/common/log';
import { Audit } from '../../gateway/interface/audit-log';
import { Refused, type Gateway, type GatewayEvents, type Status } from '../../gateway/interface/gateway';
import { PeerRegistry } from '../../gateway/interface/peer-registry';
import { FileDiagnostics } from '../../gateway/project/file-diagnostics';
import { loadProject } from '../../gateway/project/load';
import type { Project } from '../../gateway/project/project';
import { FIXED_AREAS } from '../../runtime/memory/layout';
import type { Location } from '../../runtime/memory/location';
import { byteCount, type Point } from '../../runtime/points/point';
import { ProgramPointResolver } from '../../runtime/points/local-copies';
import { decodeValue, encodeValue, type Value } from '../../runtime/points/values';
import type { Clear } from '../../runtime/scan/clear';
import { RequestRefused, type DeviceWrite } from '../../runtime/scan/requests';
import type { ModeRequest } from '../../runtime/scan/status';
import { VirtualMachine } from '../../runtime/scan/virtual-machine';

/** `yaml` follows `format` and `programs`, from line 3. `others` are more items of `programs`. Throws the diagnostics as text. */
export function projectOf(yaml: string, st = ';', others = ''): Project {
  const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
  try {
    writeFileSync(
      join(dir, 'rungate.yaml'),
      `format: 1\nprograms:${others ? `\n  - main.st${others}` : ' [main.st]'}\n${yaml}\n`,
    );
    writeFileSync(join(dir, 'main.st'), st);
    const texts = new Map<string, string>();
    const diagnostics = new FileDiagnostics(texts);
    const project = loadProject(dir, diagnostics);
    if (!project) throw new Error(diagnostics.format());
    return { ...project, builtFrom: { origin: { path: join(dir, 'rungate.yaml'), texts } } };
  } finally {
    rmSync(dir, { recursive: true });
  }
}

function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (cause) {
    throw new Refused((cause as Error).message, { cause });
  }
}

export class VirtualGateway implements Gateway {
  readonly peers = new PeerRegistry();
  readonly project: Project;
  readonly machine: VirtualMachine;
  readonly events = new EventEmitter<GatewayEvents>();
  /** The messages of the log. */
  readonly logged: string[] = [];
  readonly log = createLog((line) => this.logged.push(JSON.parse(line).msg), {
    json: true,
    colour: false,
    journal: false,
  });
  readonly audit = new Audit(this.log);
  /** The numbers of the X points that stand for real inputs. */
  readonly realInputs = new Set<number>();
  stateDir = '';

  /** See `projectOf`. */
  constructor(yaml = '', st?: string) {
    this.project = projectOf(yaml, st);
    this.machine = new VirtualMachine(this.project);
  }

  get cpuImages() {
    return this.machine.shared;
  }

  point(name: string): Point {
    return refusing(() => new ProgramPointResolver(this.project).resolve(name));
  }

  get(name: string): Value {
    const point = this.point(name);
    return decodeValue(point, this.machine.read([point])[0], this.project.cpu.stringEncoding);
  }

  set(name: string, value: string | number): void {
    this.machine.write([encodeValue(this.point(name), String(value), this.project.cpu.stringEncoding)]);
  }

  async read(points: readonly Point[]): Promise<Value[]> {
    return points.map(({ text }) => this.get(text));
  }

  async write(values: readonly (readonly [Point, string])[], source?: string): Promise<void> {
    const { stringEncoding } = this.project.cpu;
    await this.writeRaw(refusing(() => values.map(([point, value]) => encodeValue(point, value, stringEncoding))));
    if (source !== undefined) this.audit.wrote(source, values);
  }

  async readRaw(locations: readonly Location[]): Promise<Uint8Array[]> {
    return this.machine.read(locations);
  }

  async writeRaw(writes: readonly DeviceWrite[]): Promise<void> {
    const inputs = [...this.realInputs].map((x) => FIXED_AREAS.X.address + x);
    const isReal = ({ location }: DeviceWrite) =>
      inputs.some((at) => at >= location.address && at < location.address + byteCount(location));
    refusing(() => {
      if (writes.some(isReal)) throw new RequestRefused('real-input');
      this.machine.write(writes);
    });
  }

  async together(asks: readonly (() => Promise<unknown>)[]): Promise<void> {
    for (const ask of asks) await ask();
  }

  simulatedModule(): undefined {}

  async setMode(mode: ModeRequest, source: string): Promise<void> {
    refusing(() => this.machine.setMode(mode));
    this.audit.requested(source, mode);
  }

  async clear(what: Clear): Promise<void> {
    refusing(() => this.machine.clear(what));
  }

  force(): never {
    throw new Refused('a virtual gateway keeps no forces');
  }

  unforce(): never {
    return this.force();
  }

  async releaseInputs(points: readonly Point[] | 'all'): Promise<string[]> {
    return this.machine.releaseInputs(points);
  }

  record(): never {
    throw new Refused('a virtual gateway cannot be recorded');
  }

  rejoin(): never {
    throw new Refused('a virtual gateway has no buses');
  }

  reload(): never {
    throw new Refused('a virtual gateway has no files');
  }

  get routes() {
    return this.machine.controller.routes;
  }

  get taps(): never {
    throw new Refused('a virtual gateway has no taps');
  }

  get rig(): never {
    throw new Refused('a virtual gateway has no rig');
  }

  errors(): never {
    throw new Refused('a virtual gateway stores nothing');
  }

  activity() {
    return this.machine.activity();
  }

  status(): Status {
    const { mode, stopCause = null, error, scan, lateness, lostEdges } = this.machine.status();
    const cpu = { mode, stopCause, error: error ? { code: error.code, message: '' } : null, scan, lateness, lostEdges };
    const rest = {
      pid: process.pid,
      simulated: true,
      realTime: false,
      message: null,
      pulseRefusals: [],
      modules: [],
      peers: this.peers.status(),
    };
    return { name: this.project.name, ...cpu, ...rest, forces: [] };
  }
}
