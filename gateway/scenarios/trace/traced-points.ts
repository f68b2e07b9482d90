// Which points a case's trace holds, and what they are called.
import { isScalar } from '../../../runtime/memory/data-types';
import { formatDevice } from '../../../runtime/memory/devices';
import { Shape } from '../../../runtime/memory/location';
import type { Point } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import { isReal } from '../../../runtime/points/values';
import { MOST_CAPTURED } from '../../../runtime/taps/capture-slot';
import { describePoint } from '../../project/describe-point';
import type { Project } from '../../project/project';
import type { Signal } from './signal';

export interface TracedPoint {
  readonly point: Point;
  readonly signal: Signal;
}

/** Equal for two names of one value. */
export function identityOf({ address, shape, detail, type, windowed }: Point): string {
  return [address, shape, detail, type.kind, windowed === true].join();
}

/** The bits and numbers among `named`, then the project's mapped X and Y, each once and no more than a capture holds. */
export function tracedPoints(named: readonly Point[], project: Project): TracedPoint[] {
  const unique = new Map<string, Point>();
  for (const point of [...named, ...mappedPoints(project)]) {
    if (isScalar(point.type) && !point.constant && !unique.has(identityOf(point))) unique.set(identityOf(point), point);
  }
  return [...unique.values()]
    .slice(0, MOST_CAPTURED)
    .map((point) => ({ point, signal: signalOf(point, project) }))
    .sort((one, other) => rankOf(one.point) - rankOf(other.point));
}

/** X, then Y, each by number; then the rest as they were named. */
function rankOf({ device, address }: Point): number {
  return device === 'X' || device === 'Y' ? address : Number.MAX_SAFE_INTEGER;
}

/** The X and Y that are on a pin or a module. */
export function mappedPoints({ plan, layout }: Project): Point[] {
  const ofModules = plan.modules.flatMap(({ head, runs }) =>
    runs.flatMap(({ area, offset, count }) =>
      area !== 'X' && area !== 'Y'
        ? []
        : Array.from({ length: count }, (_, at) => formatDevice(area, head + offset + at)),
    ),
  );
  const ofPins = [
    ...plan.inputs.map(({ x }) => formatDevice('X', x)),
    ...plan.outputs.map(({ y }) => formatDevice('Y', y)),
  ];
  const devices = new PointResolver(layout, []);
  return [...ofPins, ...ofModules].map((name) => devices.resolve(name));
}

/** A device is called the same however a case spelt it, so that it keeps one row through the cases of a VCD. */
function signalOf(point: Point, project: Project): Signal {
  const kind = point.type.kind === 'BOOL' ? 'bit' : isReal(point) ? 'real' : 'integer';
  const declared = project.compiled.labels.find((label) => identityOf({ ...label, text: '' }) === identityOf(point));
  const { device, comment = declared?.comment } = describePoint({ ...point, declared: true }, project);
  const label = declared?.name ?? (point.declared ? point.text : undefined);
  if (point.device === undefined) return { name: point.text, comment, kind };
  const isPlain = point.shape !== Shape.digits && (point.declared || kind === 'bit' || point.type.kind === 'INT');
  const name = device !== undefined && isPlain ? device : point.declared ? point.text : point.text.toUpperCase();
  return { name, label: label === name ? undefined : label, comment, kind };
}
