// `trace:` as a list, which adds points to the traces in reports. With keys, a case's `trace:` is the sampling trace.
import type { z } from 'zod';
import { isScalar } from '../../runtime/memory/data-types';
import { PointError, type Point } from '../../runtime/points/point';
import { traceSchema } from '../project/sections/trace';
import { chosen, list, text } from '../project/yaml/fields';
import { itemsOf, type Place, type Placed } from '../project/yaml/place';
import { attempt, type CaseContext } from './steps/step';

export const traceListSchema = list(text('a device or label'));

type Names = z.output<typeof traceListSchema>;
type Sampling = z.output<typeof traceSchema>;
export type TraceList = Placed<Names>;

export const caseTraceSchema = chosen<Names | Sampling>(
  (data) => (data instanceof Map ? traceSchema : traceListSchema),
  () => [traceListSchema, traceSchema],
);

export function isTraceList({ content }: Place): boolean {
  return !(content instanceof Map);
}

export type SplitTrace<Case> = Omit<Case, 'trace'> & { readonly trace?: Sampling; readonly traced: Names };

/** Leaves only the sampling trace under `trace`, as a project has it. */
export function splitTrace<Case extends { readonly trace?: Names | Sampling }>(written: Case): SplitTrace<Case> {
  const trace: Names | Sampling | undefined = written.trace;
  return Array.isArray(trace) ? { ...written, trace: undefined, traced: trace } : { ...written, trace, traced: [] };
}

export function readTraceLists(lists: readonly (TraceList | undefined)[], context: CaseContext): Point[] {
  const resolve = (name: string): Point => {
    const point = context.points.resolve(name);
    if (isScalar(point.type)) return point;
    throw new PointError(`${name} is not a single bit or number.`);
  };
  return lists.flatMap(itemsOf).flatMap(({ value, place }) => attempt(context, place, () => resolve(value)) ?? []);
}
