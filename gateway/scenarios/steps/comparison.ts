import type { z } from 'zod';
import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import { verbatim } from '../../project/yaml/fields';
import type { Place, Placed } from '../../project/yaml/place';
import { assignments, eachAssignment } from './assignments';
import { matcherFor, valueOrRange, type Matcher } from './matchers';
import type { Mismatch, StepContext } from './step';

export const expectations = assignments(valueOrRange(verbatim('a value')));

interface Comparison {
  readonly points: readonly Point[];
  holds(values: readonly Value[]): boolean;
  mismatches(values: readonly Value[]): Mismatch[];
}

export function compare(subject: string, matcher: Matcher, actual: Value, place: Place): Mismatch[] {
  return matcher.matches(actual) ? [] : [{ place, subject, expected: matcher.expected, actual: matcher.show(actual) }];
}

export function comparison(written: Placed<z.output<typeof expectations>>, context: StepContext): Comparison {
  const all = eachAssignment(written, context, (point, value, place) => ({
    point,
    place,
    matcher: matcherFor(point, value),
  }));
  return {
    points: all.map(({ point }) => point),
    holds: (values) => all.every(({ matcher }, at) => matcher.matches(values[at])),
    mismatches: (values) =>
      all.flatMap(({ point, matcher, place }, at) => compare(point.text, matcher, values[at], place)),
  };
}
