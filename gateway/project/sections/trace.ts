import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { isScalar } from '../../../runtime/memory/data-types';
import { PointError } from '../../../runtime/points/point';
import type { PointResolver } from '../../../runtime/points/resolver';
import type { TracePlan } from '../../../runtime/surroundings/plan';
import { TraceRing } from '../../../runtime/surroundings/trace-ring';
import { integer, keys, list, text } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import { checkAt } from './check-at';

const MOST_DEVICES = 64;
const MOST_SAMPLES = 8192;

export const traceSchema = keys({
  devices: list(text('a device or label')).refine(
    ({ length }) => length > 0 && length <= MOST_DEVICES,
    `name from 1 to ${MOST_DEVICES} devices.`,
  ),
  samples: integer(1, MOST_SAMPLES).default(1024),
  after: integer(1, MOST_SAMPLES).optional(),
}).refine(({ samples, after = 1 }) => after <= samples, 'after cannot be more than samples.');

export function readTrace(
  section: Placed<z.output<typeof traceSchema>>,
  resolver: PointResolver,
  diagnostics: Diagnostics,
): TracePlan {
  const points = itemsOf(part(section, 'devices')).flatMap(
    ({ value, place }) =>
      checkAt(place, diagnostics, () => {
        const point = resolver.resolve(value);
        if (isScalar(point.type)) return point;
        throw new PointError(`${value} is not a single bit or number.`);
      }) ?? [],
  );
  const { samples, after = Math.ceil(samples / 2) } = section.value;
  return { points, samples, after, ring: TraceRing.allocate(points, samples) };
}
