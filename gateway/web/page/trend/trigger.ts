import type { History } from './history';
import { cut, isBit, type Recording, type Row } from './recording';

/** Before the trigger, and after it. The history has room for both. */
export const LONGEST_SIDE_MS = 60_000;
/** For samples that are still on their way. Outside RUN none will come. */
const PATIENCE_MS = 3000;

export interface TriggerSettings {
  readonly name: string;
  readonly edge: 'rising' | 'falling' | 'either';
  /** A number rises when it reaches this from below, and falls when it reaches it from above. */
  readonly level: number;
  readonly beforeMs: number;
  readonly afterMs: number;
  readonly repeats: boolean;
}

/** Looks at every change, so it sees a pulse of one scan. A difference across a gap is no edge. */
export class Trigger {
  state: 'armed' | 'fired' | 'done' = 'armed';
  captures = 0;
  private firedAt = 0;

  constructor(
    readonly settings: TriggerSettings,
    private readonly history: History,
    private readonly caught: (capture: Recording) => void,
  ) {}

  see(row: Row, before: Row | undefined): void {
    if (this.state === 'fired' && row.time > this.firedAt + this.settings.afterMs) this.complete();
    if (this.state !== 'armed' || !before || !this.isEdge(before, row)) return;
    this.state = 'fired';
    this.firedAt = row.time;
  }

  passTime(now: number): void {
    if (this.state === 'fired' && now > this.firedAt + this.settings.afterMs + PATIENCE_MS) this.complete();
  }

  private isEdge(before: Row, row: Row): boolean {
    const { name, edge } = this.settings;
    const { series } = this.history;
    const column = series.findIndex((each) => each.name === name);
    const [was, is] = [before.values[column] ?? null, row.values[column] ?? null];
    if (was === null || is === null) return false;
    const level = isBit(series[column]) ? 0.5 : this.settings.level;
    return (edge !== 'falling' && was < level && is >= level) || (edge !== 'rising' && was > level && is <= level);
  }

  private complete(): void {
    const { beforeMs, afterMs, repeats } = this.settings;
    const span = { from: this.firedAt - beforeMs, to: this.firedAt + afterMs };
    this.state = repeats ? 'armed' : 'done';
    this.captures++;
    this.caught({ ...span, series: this.history.series, rows: cut(this.history.rows, span), trigger: this.firedAt });
  }
}
