import type { Stretch, TrendSeries } from '../../trend/types';
import type { Row } from './recording';

/** Over two minutes of values that change in every 1 ms scan. The oldest are dropped, a tenth at a time. */
export const MOST_ROWS = 150_000;
const CLOCK_STEP_MS = 2000;

/** What the trend topic has sent. */
export class History {
  series: readonly TrendSeries[] = [];
  rows: Row[] = [];
  /** The last row changed nothing, and only says how long the values have held. */
  private isHolding = false;

  /** A name that stays keeps its past. */
  describe(series: readonly TrendSeries[]): void {
    const columns = series.map(({ name }) => this.series.findIndex((each) => each.name === name));
    const isSame = series.length === this.series.length && columns.every((column, at) => column === at);
    this.series = series;
    if (isSame) return;
    if (columns.every((column) => column < 0)) return this.clear();
    this.rows = this.rows.map((row) =>
      row.gap ? row : { ...row, values: columns.map((column) => row.values[column] ?? null) },
    );
  }

  /** Calls `onRow` as each row is added. */
  add({ gap, rows, until }: Stretch, onRow: (row: Row, before: Row | undefined) => void): void {
    // A gateway can come back with its clock set back.
    if (this.end - (rows[0] ?? until)[0] > CLOCK_STEP_MS) this.clear();
    if (gap && this.rows.length > 0) {
      this.rows.push({ time: this.end, values: [], gap });
      this.isHolding = false;
    }
    for (const [time, scan, ...values] of rows) {
      const before = this.rows.at(-1);
      onRow(this.push(time, scan, values, false), before);
    }
    const last = this.rows.at(-1);
    if (last && last.scan !== until[1]) onRow(this.push(until[0], until[1], last.values, true), last);
    if (this.rows.length > MOST_ROWS) this.rows.splice(0, this.rows.length - 0.9 * MOST_ROWS);
  }

  clear(): void {
    this.rows = [];
    this.isHolding = false;
  }

  private get end(): number {
    return this.rows.at(-1)?.time ?? 0;
  }

  private push(time: number, scan: number, values: Row['values'], isHold: boolean): Row {
    const row = { time: Math.max(time, this.end), scan, values };
    if (this.isHolding) this.rows.pop();
    this.rows.push(row);
    this.isHolding = isHold;
    return row;
  }
}
