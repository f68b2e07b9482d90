import type { FedScan } from './scan-feed';
import type { GapCause, TrendRow, TrendSeries, TrendUpdate } from './types';

/** What is kept for a client that is behind: four seconds of a value that changes in each 1 ms scan. */
export const MOST_ROWS = 4000;

/** One client's share of the feed: its own columns, and only the scans that changed them. */
export class Viewer {
  private series: readonly TrendSeries[] = [];
  private isDescribed = false;
  private stretches: { gap?: GapCause; rows: TrendRow[]; until: [number, number] }[] = [];
  private rows = 0;
  private before: (number | null)[] = [];
  private owedGap: GapCause | undefined = 'start';
  private source: FedScan['columns'] | undefined;
  /** Nothing while the feed does not have all of the names yet. */
  private columns: (number | undefined)[] | undefined;

  constructor(readonly names: readonly string[]) {}

  get sampled(): string[] {
    return this.series.flatMap(({ name, error }) => (error === undefined ? name : []));
  }

  describe(series: readonly TrendSeries[]): void {
    if (JSON.stringify(series) === JSON.stringify(this.series)) return;
    this.series = series;
    this.isDescribed = false;
    this.source = undefined;
  }

  add(fed: FedScan): void {
    const values = this.rows < MOST_ROWS ? this.valuesIn(fed) : undefined;
    if (!values) {
      this.owedGap ??= 'lost';
      return;
    }
    const { stretches } = this;
    const gap = this.owedGap ?? fed.gap;
    this.owedGap = undefined;
    if (gap || stretches.length === 0) stretches.push({ gap, rows: [], until: [0, 0] });
    const stretch = stretches[stretches.length - 1];
    stretch.until = [fed.time, fed.scan];
    if (!gap && values.every((value, at) => value === this.before[at])) return;
    stretch.rows.push([fed.time, fed.scan, ...values]);
    this.before = values;
    this.rows++;
  }

  /** All that was added since the last call. */
  take(now: number): TrendUpdate {
    const update = { series: this.isDescribed ? undefined : this.series, stretches: this.stretches, now };
    this.isDescribed = true;
    this.stretches = [];
    this.rows = 0;
    return update;
  }

  private valuesIn({ columns, values }: FedScan): (number | null)[] | undefined {
    if (columns !== this.source) {
      this.source = columns;
      this.columns = this.sampled.every((name) => columns.has(name))
        ? this.series.map(({ name, error }) => (error === undefined ? columns.get(name) : undefined))
        : undefined;
    }
    return this.columns?.map((column) => {
      const value = column === undefined ? null : values[column];
      return typeof value === 'number' && Number.isFinite(value) ? value : null;
    });
  }
}
