// `always:`, the conditions that must hold at the END of every scan.
import type { z } from 'zod';
import { foldName } from '../../../runtime/language/syntax';
import type { Point } from '../../../runtime/points/point';
import { checkCaptured } from '../../../runtime/taps/rules';
import { chosen, keys, list, text, verbatim } from '../../project/yaml/fields';
import type { Placed } from '../../project/yaml/place';
import type { Invariant, Invariants } from '../guard/guard';
import { attempt, type CaseContext } from '../steps/step';
import { compileCondition } from './condition';

const condition = verbatim('a condition in Structured Text, such as NOT (Y10 AND Y11)');
const named = keys({ name: text('a name').optional(), holds: condition });

export const alwaysSchema = list(
  chosen<z.output<typeof named>>(
    (data) => (data instanceof Map ? named : condition.transform((holds) => ({ holds }))),
    () => [condition, named],
  ),
);

export type WrittenInvariants = Placed<z.output<typeof alwaysSchema>>;

/** Those of a file and of its case, together. Nothing when there are none. */
export function prepareInvariants(
  written: readonly Placed<z.output<typeof named>>[],
  context: CaseContext,
): Invariants | undefined {
  const { diagnostics } = context;
  const points: Point[] = [];
  const indexOf = (point: Point): number => {
    const known = points.findIndex(({ text }) => foldName(text) === foldName(point.text));
    return known < 0 ? points.push(point) - 1 : known;
  };
  const all = written.flatMap(({ value, place }): Invariant[] => {
    const reads = new Set<number>();
    const note = (index: number): number => (reads.add(index), index);
    const holds = compileCondition(
      { value: value.holds, place: place.at('holds') },
      { resolve: (name) => context.points.resolve(name), indexOf: (point) => note(indexOf(point)) },
      diagnostics,
    );
    if (!holds) return [];
    if ([...reads].every((index) => points[index].constant))
      place.report(diagnostics, 'invalid-value', 'it reads nothing that can change, so it checks nothing.');
    return [{ name: value.name ?? value.holds.trim().replace(/\s+/g, ' '), place, holds, reads: [...reads] }];
  });
  if (all.length === 0) return undefined;
  attempt(context, all[all.length - 1].place, () => checkCaptured(points));
  return { all, points };
}
