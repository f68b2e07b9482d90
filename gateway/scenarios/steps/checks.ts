// The steps that can fail a case.
import type { Edge } from '../../../runtime/scan/virtual-machine';
import { formatDuration, parseDuration } from '../../../runtime/duration';
import { chosen, integer, keys, scalar, text } from '../../project/yaml/fields';
import { part, type Place } from '../../project/yaml/place';
import { readStateFiles, showContent, stateFilesSchema } from '../state-files';
import { compare, comparison, expectations } from './comparison';
import { numberMatcher, valueOrRange, type Matcher } from './matchers';
import { bitAt, period, stepKind, type Mismatch } from './step';

const WIDTH_TOLERANCE_US = 1000;

export const expect = stepKind({
  schema: keys({ expect: expectations }),
  checks: true,
  prepare({ value, place }, context) {
    const { points, mismatches } = comparison({ value: value.expect, place: place.at('expect') }, context);
    context.need({ to: 'read', points });
    return async (target) => mismatches(await target.read(points));
  },
});

export const files = stepKind({
  schema: keys({ files: stateFilesSchema.refine(({ size }) => size > 0, 'it names no file.') }),
  checks: true,
  prepare(step, { diagnostics, need }) {
    need({ to: 'read files' });
    const entries = readStateFiles(part(step, 'files'), diagnostics);
    return async (target) => {
      const mismatches: Mismatch[] = [];
      for (const { key, value, place } of entries) {
        const bytes = await target.readFile(key);
        const expected = showContent(value.bytes, value.form);
        const actual = bytes ? showContent(bytes, value.form) : 'no such file';
        if (actual !== expected) mismatches.push({ place, subject: key, expected, actual });
      }
      return mismatches;
    };
  },
});

const within = chosen(
  (data) => (data === undefined ? scalar('a duration, beside until and not inside it', parseDuration) : period),
  () => [period],
);

export const until = stepKind({
  schema: keys({ until: expectations, within }),
  checks: true,
  prepare({ value, place }, context) {
    const { points, holds, mismatches } = comparison({ value: value.until, place: place.at('until') }, context);
    context.need({ to: 'watch', points });
    const limit = ` within ${formatDuration(value.within)}`;
    return async (target) =>
      mismatches(await target.until(points, holds, value.within)).map((each) => ({
        ...each,
        expected: each.expected + limit,
      }));
  },
});

export const measure = stepKind({
  schema: keys({
    measure: keys({
      device: text('a bit, such as Y20'),
      during: period,
      pulses: valueOrRange(integer(0, 2 ** 31)).optional(),
      high: valueOrRange(period).optional(),
    }).refine(({ pulses, high }) => (pulses ?? high) !== undefined, 'it checks nothing. Add pulses, high or both.'),
  }),
  checks: true,
  prepare(step, context) {
    const [value, place] = [step.value.measure, step.place.at('measure')];
    const { device, during, pulses, high } = value;
    const bit = bitAt({ value, place }, context);
    if (bit) context.need({ to: 'time edges', points: [bit] });
    return async (target) => {
      const edges = bit ? await target.measure(bit, during) : [];
      const rises = edges.filter(({ level }) => level === 1).length;
      const counted = `the pulses of ${device} in ${formatDuration(during)}`;
      return [
        ...(pulses === undefined ? [] : compare(counted, numberMatcher(pulses), rises, place.at('pulses'))),
        ...(high === undefined
          ? []
          : compareWidths(device, numberMatcher(high, formatDuration, WIDTH_TOLERANCE_US), edges, place.at('high'))),
      ];
    };
  },
});

/** Gives the first whole pulse of a wrong width. With no whole pulse, nothing would have been checked. */
function compareWidths(device: string, matcher: Matcher, edges: readonly Edge[], place: Place): Mismatch[] {
  const widths = edges.flatMap(({ level, atUs }, at) =>
    level === 1 && at + 1 < edges.length ? edges[at + 1].atUs - atUs : [],
  );
  if (widths.length === 0) {
    return [{ place, subject: `the high time of ${device}`, expected: matcher.expected, actual: 'no whole pulse' }];
  }
  const wrong = widths.findIndex((width) => !matcher.matches(width));
  return wrong < 0 ? [] : compare(`the high time of pulse ${wrong + 1} of ${device}`, matcher, widths[wrong], place);
}
