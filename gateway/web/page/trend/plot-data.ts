// Thins rows to what a plot of some width can show, and loses no peak.
import type { GapCause } from '../../trend/types';
import { cut, type Level, type Row, type Span } from './recording';

export interface Gap extends Span {
  readonly cause: GapCause;
}

export interface PlotData {
  /** From one end of the span to the other. */
  readonly times: number[];
  /** Each holds until the next time. Null lifts the pen. */
  readonly columns: Level[][];
  readonly gaps: Gap[];
}

/** The rows within one pixel become three points: the lowest, the highest and the last. */
export function plotData(all: readonly Row[], columnCount: number, span: Span, pixels: number): PlotData {
  const rows = cut(all, span);
  const times: number[] = [];
  const columns = Array.from({ length: columnCount }, (): Level[] => []);
  const add = (time: number, level: (column: number) => Level): void => {
    times.push(time);
    columns.forEach((column, at) => column.push(level(at)));
  };
  const pixelMs = (span.to - span.from) / Math.max(1, pixels);
  add(span.from, () => null);
  for (let first = 0, end = 0; first < rows.length; first = end) {
    const pixel = Math.floor(rows[first].time / pixelMs);
    while (end < rows.length && Math.floor(rows[end].time / pixelMs) === pixel) end++;
    const group = rows.slice(first, end);
    if (group.length <= 3) {
      for (const { time, values } of group) add(time, (column) => values[column] ?? null);
      continue;
    }
    const last = rows[end - 1];
    add(rows[first].time, (column) => extreme(group, column, -1));
    add(rows[first].time, (column) => extreme(group, column, 1));
    add(last.time, (column) => last.values[column] ?? null);
  }
  add(rows.at(-1)?.time ?? span.from, () => null);
  add(span.to, () => null);
  return { times, columns, gaps: gapsIn(rows, pixelMs) };
}

function extreme(rows: readonly Row[], column: number, sign: 1 | -1): Level {
  let found: Level = null;
  for (const { values } of rows) {
    const level = values[column] ?? null;
    if (level !== null && (found === null || (level - found) * sign > 0)) found = level;
  }
  return found;
}

/** Those that touch on the screen are joined. */
function gapsIn(rows: readonly Row[], pixelMs: number): Gap[] {
  const gaps: Gap[] = [];
  rows.forEach(({ gap: cause, time }, at) => {
    if (!cause) return;
    const joins = time - (gaps.at(-1)?.to ?? -Infinity) < pixelMs;
    gaps.push({ cause, from: time, ...(joins && gaps.pop()), to: rows[at + 1]?.time ?? time });
  });
  return gaps;
}
