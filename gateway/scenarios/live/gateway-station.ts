import { deserialize } from 'node:v8';
import { PointError, type Point } from '../../../runtime/points/point';
import { checkTrain } from '../../../runtime/rig/rules';
import { checkCaptured } from '../../../runtime/taps/rules';
import type { Description } from '../../control/case-operations';
import { ControlClient, realProjectDir, request } from '../../control/client';
import { describeForce } from '../../interface/describe-force';
import type { Project } from '../../project/project';
import type { PreparedCase } from '../case';
import { pointsOf, type Need } from '../needs';
import { GatewayTarget } from './gateway-target';
import { needsOf, type LiveTarget, type Station } from './station';

const pointsFor = (needs: readonly Need[], ...kinds: Need['to'][]): Point[] =>
  pointsOf(needs.filter(({ to }) => kinds.includes(to)));

const distinct = (points: readonly Point[]): Point[] => [...new Map(points.map((each) => [each.text, each])).values()];

function refusalOf(check: () => void): string | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (!(error instanceof PointError)) throw error;
    return error.message;
  }
}

const whyNotCaptured = (points: readonly Point[]): string | undefined => refusalOf(() => checkCaptured(points));

/** The gateway that runs a folder. Names are those of the programs that it runs, whatever the files say by now. */
export class GatewayStation implements Station {
  readonly about: Station['about'];
  private readonly project: Project;

  private constructor(
    private readonly dir: string,
    private readonly description: Description,
  ) {
    const { status } = description;
    this.project = deserialize(Buffer.from(description.project, 'base64')) as Project;
    this.about = [
      ['Target', `the gateway that runs ${dir} (process ${status.pid})`],
      ['Project', `${status.name}, in ${status.mode.toUpperCase()}`],
      ['I/O', status.simulated ? `simulated${this.project.plant ? ', with a plant' : ''}` : 'REAL: machinery can move'],
      ...status.forces.map((force) => ['Forced', describeForce(force, status.mode)] as const),
    ];
  }

  static async open(dir: string): Promise<GatewayStation> {
    return new GatewayStation(realProjectDir(dir), await request(dir, 'describe', {}));
  }

  loaderFor(): () => Project {
    return () => this.project;
  }

  lacks(need: Need, prepared: PreparedCase): string | undefined {
    const { simulated, forces } = this.description.status;
    if (need.to === 'disconnect' && this.project.layout.cpus?.some(({ name }) => name === need.module))
      return `${need.module} is a peer, and only the virtual clock can disconnect one`;
    if ((need.to === 'disconnect' || need.to === 'exchange frames') && !simulated)
      return `module ${need.module} is real, and only a simulated one can be played`;
    if (forces.length > 0 && (need.to === 'restart' || (need.to === 'change mode' && need.mode === 'reset')))
      return `a reset would end the forces on ${forces.map(({ device }) => device).join(', ')}`;
    if (need.to === 'make edges' && need.gapsUs) {
      const train = { first: 1, holdsUs: need.gapsUs, levels: 1 };
      return refusalOf(() => need.points.forEach((point) => checkTrain(point, train, this.project.plan)));
    }
    if (need.to !== 'watch') return undefined;
    const why = whyNotCaptured(need.points) ?? whyNotCaptured(distinct(pointsFor(needsOf(prepared), 'watch')));
    return why && `the gateway cannot follow that through every scan: ${why}`;
  }

  async begin(name: string, prepared: PreparedCase, interrupt: AbortSignal): Promise<LiveTarget> {
    const needs = needsOf(prepared);
    const [captured, others]: Point[][] = [[], []];
    for (const point of distinct([...pointsFor(needs, 'watch'), ...pointsFor(needs, 'read', 'time edges')]))
      (whyNotCaptured([...captured, point]) === undefined ? captured : others).push(point);
    const { edition, stateDir } = this.description;
    const client = new ControlClient(this.dir);
    const target = new GatewayTarget(client, this.project, stateDir, [...captured, ...others], interrupt);
    const listensTo = [...new Set(needs.flatMap((need) => (need.to === 'exchange frames' ? need.module : [])))];
    await target.begin({ edition, name, captured: captured.length, listensTo }).catch((error: unknown) => {
      client.close();
      throw error;
    });
    return target;
  }

  close(): void {}
}
