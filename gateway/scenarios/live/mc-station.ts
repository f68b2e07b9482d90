import { dirname } from 'node:path';
import { formatDuration } from '../../../runtime/duration';
import { Shape } from '../../../runtime/memory/location';
import { PointError, type Point } from '../../../runtime/points/point';
import { buildProject } from '../../project/load';
import { remotePoint } from '../../targets/mc-names';
import { McTarget } from '../../targets/mc-target';
import type { CaseSetting, PreparedCase } from '../case';
import type { Need } from '../needs';
import { Guardian } from './guardian';
import { PolledTarget, SHORTEST_LEVEL_US } from './polled-target';
import type { LiveTarget, Station } from './station';

const BEYOND_THE_PROTOCOL: Partial<Record<Need['to'], string>> = {
  'time edges': 'polling over MC protocol can miss an edge, and cannot time one',
  'check every scan': 'polling over MC protocol does not see every scan',
  disconnect: 'MC protocol cannot disconnect a module',
  'exchange frames': 'MC protocol cannot play a serial device',
  'read files': 'MC protocol does not reach the state folder',
};

function whyUnreachable(point: Point, { project }: PreparedCase, isWritten: boolean): string | undefined {
  try {
    remotePoint(point, project.layout);
  } catch (error) {
    if (!(error instanceof PointError)) throw error;
    return error.message;
  }
  return isWritten && point.shape === Shape.wordBit
    ? `MC protocol cannot write ${point.text}, one bit of a word`
    : undefined;
}

/** Any CPU that speaks MC protocol. Labels are those of each scenario file's project. */
export class McStation implements Station {
  private guardian: Guardian | undefined;

  private constructor(
    private readonly cpu: McTarget,
    readonly about: Station['about'],
  ) {}

  static async open(url: string, settings: readonly CaseSetting[]): Promise<McStation> {
    const cpu = new McTarget(url, '.');
    const { mode } = await cpu.inspect([]).catch((error: unknown) => {
      cpu.close();
      throw error;
    });
    const projects = [...new Set(settings.flatMap(({ origin }) => (origin?.path ? dirname(origin.path) : [])))];
    const labels = projects.length > 0 ? `; labels are taken from ${projects.join(', ')}` : '';
    return new McStation(cpu, [
      ['Target', `the CPU at ${url}, in ${mode?.toUpperCase() ?? 'an unknown mode'}`],
      ['Project', `MC protocol does not tell${labels}`],
      ['I/O', 'taken to be REAL: machinery can move'],
    ]);
  }

  /** A file with no project has the default devices. */
  loaderFor({ loadProject }: CaseSetting): NonNullable<CaseSetting['loadProject']> {
    return loadProject ?? ((diagnostics) => buildProject(undefined, diagnostics, {}));
  }

  lacks(need: Need, prepared: PreparedCase): string | undefined {
    const lack = BEYOND_THE_PROTOCOL[need.to];
    if (lack !== undefined || !('points' in need)) return lack;
    if (need.to === 'make edges' && need.gapsUs?.some((us) => us < SHORTEST_LEVEL_US))
      return `writes over MC protocol cannot time a level shorter than ${formatDuration(SHORTEST_LEVEL_US)}`;
    const isWritten = need.to !== 'read' && need.to !== 'watch';
    return need.points.flatMap((point) => whyUnreachable(point, prepared, isWritten) ?? []).at(0);
  }

  async begin(_name: string, { project }: PreparedCase, interrupt: AbortSignal): Promise<LiveTarget> {
    this.guardian ??= new Guardian(this.cpu.name);
    const target = new PolledTarget(this.cpu, project, this.guardian, interrupt);
    await target.begin();
    return target;
  }

  close(): void {
    this.cpu.close();
    this.guardian?.dismiss();
  }
}
