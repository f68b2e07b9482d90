import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { parseDevice } from '../../runtime/memory/device-syntax';
import { DEFAULT_POINTS, FIXED_DEVICES, type DevicePoints, type SizedDevice } from '../../runtime/memory/devices';
import { bufferOwners, createLayout, liesIn, type Layout } from '../../runtime/memory/layout';
import { deviceNumber, PointError, type Point } from '../../runtime/points/point';
import { PointResolver } from '../../runtime/points/resolver';
import { DEFAULT_CPU_SETTINGS } from '../../runtime/settings';
import { CommandError } from '../common/command-error';
import type { Reading } from '../interface/inspection';
import type { DeviceAddress } from '../mc/device-codes';
import { describePoint } from '../project/describe-point';
import type * as Diagnostics from '../project/file-diagnostics';
import type * as Load from '../project/load';
import type { Project } from '../project/project';

export interface RemotePoint {
  readonly point: Point;
  readonly head: DeviceAddress;
  readonly about?: Pick<Reading, 'device' | 'comment'>;
}

/** As many as a frame can name. The CPU says which it has. */
const ANY_POINTS = Object.fromEntries(
  Object.entries(DEFAULT_POINTS).map(([device, points]) => [
    device,
    FIXED_DEVICES.includes(device as SizedDevice) ? points : 2 ** 24,
  ]),
) as DevicePoints;
const BUFFER_WORDS = 65536;

/** Throws a `PointError` for a label that stands for no device. */
export function remotePoint(point: Point, layout: Layout): RemotePoint {
  const { device, address } = point;
  if (device !== undefined && device !== 'G')
    return { point, head: { device: point.windowed ? 'R' : device, number: deviceNumber(point, device, layout) } };
  const module = bufferOwners(layout).find(({ buffer }) => liesIn(address, buffer));
  if (!module) throw new PointError(`${point.text} is not assigned to a device, and MC protocol reaches only devices.`);
  return { point, head: { device: 'G', unit: module.head / 16, number: (address - module.buffer.address) / 2 } };
}

/** Finds devices on a CPU whose sizes are not known, and labels through a project. */
export class McNames {
  private readonly found = new Map<string, RemotePoint>();
  private project: Project | undefined;

  /** A project in the current folder is compiled only if a label needs it. */
  constructor(private readonly dir: string) {
    if (dir !== '.') this.load();
  }

  get stringEncoding(): string {
    return (this.project?.cpu ?? DEFAULT_CPU_SETTINGS).stringEncoding;
  }

  resolve(name: string): RemotePoint {
    const remote = this.found.get(name) ?? this.find(name);
    this.found.set(name, remote);
    return remote;
  }

  private find(name: string): RemotePoint {
    const reference = parseDevice(name.normalize('NFKC').split(':')[0].trim());
    if (reference) {
      const { unit } = reference;
      const slots = unit === undefined ? [] : [{ name, head: unit * 16, points: 16, bufferWords: BUFFER_WORDS }];
      const layout = createLayout(ANY_POINTS, slots);
      return this.place(new PointResolver(layout, []).resolve(name), layout);
    }
    if (!this.project && !existsSync(join(this.dir, 'rungate.yaml')))
      throw new PointError(`${name} is not a device. To use labels, name their project with -C DIR.`);
    const { layout, compiled } = this.project ?? this.load();
    return this.place(new PointResolver(layout, compiled.labels).resolve(name), layout);
  }

  private place(point: Point, layout: Layout): RemotePoint {
    const about = describePoint(point, { layout, comments: this.project?.comments ?? new Map() });
    return { ...remotePoint(point, layout), about };
  }

  private load(): Project {
    const load = createRequire(__filename);
    const diagnostics = new (load('../project/file-diagnostics') as typeof Diagnostics).FileDiagnostics();
    this.project = (load('../project/load') as typeof Load).loadProject(this.dir, diagnostics);
    if (!this.project)
      throw new CommandError(`the project in ${this.dir} cannot give labels:\n${diagnostics.format()}`);
    return this.project;
  }
}
