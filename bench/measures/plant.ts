import { createHash } from 'node:crypto';
import { FileDiagnostics } from '../../gateway/project/file-diagnostics';
import { loadProject } from '../../gateway/project/load';
import type { Project } from '../../gateway/project/project';
import { VirtualTarget } from '../../gateway/scenarios/virtual-target';
import { PointResolver } from '../../runtime/points/resolver';
import type { Measure } from '../support/figure';
import { nanoseconds } from '../support/statistics';
import { EXAMPLE } from '../workloads/example';

const HOUR_US = 3_600_000_000;
/** A pocket takes about two seconds, and one in seven is empty. */
const FEWEST_BOTTLES = 1400;
/** Every input and output of the line, and the tank's two analog values. */
const TRACED = ['K2X0', 'K2Y10', 'U2\\G11', 'U2\\G12'];

/** The example just after somebody has pressed Start. */
class Line {
  readonly target: VirtualTarget;
  readonly points: PointResolver;

  constructor(project: Project) {
    this.target = new VirtualTarget(project);
    this.points = new PointResolver(project.layout, project.compiled.labels, project.plant?.labels);
    const location = this.points.resolve('StartButton');
    for (const level of [0, 1, 0]) {
      this.target.machine.write([{ location, bytes: Uint8Array.of(level) }]);
      this.target.machine.wait(100_000);
    }
  }

  /** As the plant counted them. Throws unless the line ran all the time and made no bad one. */
  bottles(): number {
    const names = ['plant.Good', 'plant.Bad', 'BottlesDone', 'Running'];
    const [good, bad, done, running] = this.target.read(names.map((name) => this.points.resolve(name))).map(Number);
    // The last one that was capped may still stand at the capper.
    if (running === 1 && bad === 0 && good >= FEWEST_BOTTLES && (done === good || done === good + 1)) return good;
    throw new Error(`The line made ${good} good and ${bad} bad bottles and counted ${done}; Running is ${running}.`);
  }
}

/** Looks at every millisecond of the hour, and gives a digest of the changes and their times. */
function trace(project: Project): { digest: string; changes: number; bottles: number } {
  const line = new Line(project);
  const { machine } = line.target;
  const points = TRACED.map((name) => line.points.resolve(name));
  const hash = createHash('sha256');
  let before: Uint8Array[] = [];
  let changes = 0;
  machine.until(() => {
    const now = machine.read(points);
    if (now.some((bytes, at) => bytes.some((byte, index) => byte !== before[at]?.[index]))) {
      hash.update(`${machine.nowUs} ${now.join(' ')}\n`);
      changes++;
    }
    before = now;
    return false;
  }, HOUR_US);
  return { digest: hash.digest('hex'), changes, bottles: line.bottles() };
}

export const measure: Measure = {
  title: 'an hour of the bottling line and its plant on the virtual clock',
  *run() {
    const diagnostics = new FileDiagnostics();
    const project = loadProject(EXAMPLE, diagnostics);
    if (!project) throw new Error(diagnostics.format());
    const line = new Line(project);
    const before = process.cpuUsage();
    const seconds = nanoseconds(() => line.target.machine.wait(HOUR_US)) / 1e9;
    const { user, system } = process.cpuUsage(before);
    const bottles = line.bottles();
    yield {
      name: 'An hour of plant time',
      value: seconds,
      unit: 's',
      atMost: 10,
      detail: `${((user + system) / 1e6).toFixed(1)} s of CPU time, ${bottles} good bottles`,
    };
    const [first, second] = [trace(project), trace(project)];
    if (first.bottles !== bottles) throw new Error(`The traced run made ${first.bottles} bottles, not ${bottles}.`);
    if (first.digest !== second.digest)
      throw new Error(`Two runs gave different traces, of ${first.changes} and ${second.changes} changes.`);
    yield { name: 'Inputs and outputs, the same in two runs', value: first.changes, unit: 'changes' };
  },
};
