// Values over time, whether live, caught by a trigger or read from a trace.
import type { GapCause, TrendSeries } from '../../trend/types';

export type Level = number | null;

/** Its values hold until the next row. */
export interface Row {
  readonly time: number;
  /** A trace has none. */
  readonly scan?: number;
  readonly values: readonly Level[];
  /** Nothing is known from here to the next row, and there are no values. */
  readonly gap?: GapCause;
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Recording extends Span {
  readonly series: readonly TrendSeries[];
  /** By time. Nothing is known after the last. */
  readonly rows: readonly Row[];
  /** When a trigger fired. */
  readonly trigger?: number;
  /** Its times count from the trigger, and are not the clock's. */
  readonly isTrace?: boolean;
}

export const GAP_TITLES: Readonly<Record<GapCause, string>> = {
  start: 'Not received',
  lost: 'Samples lost',
  stop: 'Not in RUN',
  clock: 'Clock set',
};

export const isBit = ({ type }: TrendSeries): boolean => type === 'BOOL';

/** Of the last row at or before the time, or -1. */
export function indexAt(rows: readonly Row[], time: number): number {
  let [low, high] = [0, rows.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rows[middle].time <= time) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Of the row whose values hold as a span begins, or of the first row. */
const firstIndexIn = (rows: readonly Row[], { from }: Span): number => Math.max(0, indexAt(rows, Math.ceil(from) - 1));

/** The rows of a span. Values that hold across one of its ends get a row there, which has no scan. */
export function cut(rows: readonly Row[], span: Span): Row[] {
  const last = indexAt(rows, span.to);
  const inside = rows.slice(firstIndexIn(rows, span), last + 1);
  if (inside.length === 0 || (last === rows.length - 1 && rows[last].time < span.from)) return [];
  const heldAt = (row: Row, time: number): Row => ({ ...row, time, scan: undefined });
  if (inside[0].time < span.from) inside[0] = heldAt(inside[0], span.from);
  if (last < rows.length - 1 && rows[last].time < span.to) inside.push(heldAt(rows[last], span.to));
  return inside;
}

/** The next row in this direction whose values differ from those of the row before it. */
export function nextChange(rows: readonly Row[], start: number, step: 1 | -1): Row | undefined {
  for (let at = start + step; at >= 0 && at < rows.length; at += step) {
    const before = rows[at - 1]?.values ?? [];
    if (rows[at].values.some((value, column) => value !== before[column])) return rows[at];
  }
  return undefined;
}
