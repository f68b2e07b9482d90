// The steps that play faults of contacts and wiring, and end them.
import { foldName } from '../../../runtime/language/syntax';
import { ioPointsOf, ioWritesOf } from '../../../runtime/points/bit-writes';
import { PointError, type Point } from '../../../runtime/points/point';
import { flag, integer, keys, list, text } from '../../project/yaml/fields';
import { itemsOf, part } from '../../project/yaml/place';
import { attempt, bitAt, period, stepKind, type StepContext } from './step';
import { settings, writesOf } from './writes';

export const stuck = stepKind({
  schema: keys({ stuck: settings }),
  prepare({ value, place }, context) {
    const writes = writesOf({ value: value.stuck, place: place.at('stuck') }, context, ({ location }) => {
      if (ioPointsOf(location).length > 0) return;
      throw new PointError(`${location.text} is not an X or a Y, so it cannot stick. To hold an analog input, set it.`);
    }).flatMap(ioWritesOf);
    for (const { location } of writes) context.stuck.add(location.address);
    context.need({ to: 'stick', points: writes.map(({ location }) => location) });
    return (target) => target.stick(writes);
  },
});

export const bounce = stepKind({
  schema: keys({
    bounce: keys({ device: text('a bit, such as X0'), to: flag, count: integer(1, 1000), during: period }).refine(
      ({ count, during }) => during >= 2 * count,
      'its edges would be less than 1us apart.',
    ),
  }),
  prepare({ value: { bounce: written }, place }, context) {
    const { to, count, during } = written;
    const bit = bitAt({ value: written, place: place.at('bounce') }, context);
    const gapUs = Math.floor(during / (2 * count));
    if (!bit || context.stuck.has(bit.address)) return (target) => target.wait(2 * count * gapUs);
    context.need({ to: 'make edges', points: [bit], gapsUs: [gapUs] });
    return (target) => target.bounce(bit, { to: Number(to), count, gapUs });
  },
});

export const release = stepKind({
  schema: keys({
    release: list(text('an input or output, or all')).refine(({ length }) => length > 0, 'name a device, or all.'),
  }),
  prepare(step, context) {
    const names = itemsOf(part(step, 'release'));
    if (names.length === 1 && foldName(names[0].value) === 'ALL') {
      context.stuck.clear();
      context.need({ to: 'release', points: [] });
      return (target) => target.release('all');
    }
    const points = names.flatMap(({ value, place }) => attempt(context, place, () => releasable(value, context)) ?? []);
    for (const { address } of points.flatMap(ioPointsOf)) context.stuck.delete(address);
    context.need({ to: 'release', points });
    return (target) => target.release(points);
  },
});

function releasable(name: string, { points }: StepContext): Point {
  const point = points.resolve(name);
  if (point.device === 'G' || ioPointsOf(point).length > 0) return point;
  throw new PointError(`${point.text} is neither an input nor an output, so nothing holds it.`);
}
