import { formatDuration } from '../../../runtime/duration';
import { PointError } from '../../../runtime/points/point';
import { duration, keys } from '../../project/yaml/fields';
import { compare, comparison, expectations } from './comparison';
import { numberMatcher } from './matchers';
import { stepKind } from './step';
import { settings, withoutStuck, writesOf } from './writes';

const limit = duration({ minUs: 0, maxUs: 24 * 3_600_000_000 });

/** The delay from a stimulus to a response. */
export const response = stepKind({
  schema: keys({
    response: keys({ set: settings, until: expectations, min: limit.optional(), max: limit }).refine(
      ({ min = 0, max }) => min <= max,
      'min is above max.',
    ),
  }),
  checks: true,
  prepare(step, context) {
    const [{ set, until, min, max }, place] = [step.value.response, step.place.at('response')];
    const stimulus = writesOf({ value: set, place: place.at('set') }, context, (write) => {
      if (withoutStuck([write], context)[0] === write) return;
      throw new PointError(`${write.location.text} is stuck, so it gives no stimulus. Release it first.`);
    });
    const { points, holds, mismatches } = comparison({ value: until, place: place.at('until') }, context);
    const causes = stimulus.map(({ location }) => location);
    context.need({ to: 'make edges', points: causes });
    context.need({ to: 'time edges', points });
    const [cause, effect] = [causes, points].map((each) => each.map(({ text }) => text).join(', '));
    const subject = `the delay from ${cause} to ${effect}`;
    const allowed = numberMatcher({ min, max }, formatDuration);
    return async (target) => {
      if (holds(await target.read(points))) {
        const actual = 'the response before the stimulus';
        return [{ place: place.at('until'), subject, expected: allowed.expected, actual }];
      }
      const { delayUs, values } = await target.response(stimulus, points, holds, max);
      if (delayUs !== undefined) return compare(subject, allowed, delayUs, place.at(delayUs > max ? 'max' : 'min'));
      const inTime = ` within ${formatDuration(max)} of ${cause}`;
      const late = mismatches(values).map((each) => ({ ...each, expected: each.expected + inTime }));
      // On a real clock the response may come between the limit and the last read.
      return late.length > 0 ? late : [{ place: place.at('max'), subject, expected: allowed.expected, actual: 'more' }];
    };
  },
});
