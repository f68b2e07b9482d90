import type { Point } from '../../runtime/points/point';
import type { ModeRequest } from '../../runtime/scan/status';
import type { Log } from '../common/log';

export const AUDIT_LINES = 20;
export const AUDIT_PERIOD_MS = 10_000;
const MOST_SOURCES = 8;

/** Logs one kind of event with its source. Past `AUDIT_LINES` in a period, it only counts them, and says so at the end. */
export class AuditLog {
  private lines = 0;
  private readonly unlisted = new Map<string, number>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly log: Log,
    /** In the plural, as in "writes". */
    private readonly events: string,
    private readonly level: 'info' | 'warn' = 'info',
  ) {}

  /** The message is made only if it is logged. */
  record(source: string, message: () => string): void {
    if (this.admits(source)) this.log[this.level]({ source }, message());
  }

  /** For a caller that writes the line itself: whether there is room for it. If not, it is counted. */
  admits(source: string): boolean {
    this.timer ??= setTimeout(() => this.flush(), AUDIT_PERIOD_MS).unref();
    if (this.lines++ < AUDIT_LINES) return true;
    const key = this.unlisted.has(source) || this.unlisted.size < MOST_SOURCES ? source : 'others';
    this.unlisted.set(key, (this.unlisted.get(key) ?? 0) + 1);
    return false;
  }

  /** Ends the period. */
  flush(): void {
    const counts = [...this.unlisted].map(([source, count]) => `${count} by ${source}`);
    if (counts.length > 0) this.log[this.level](`more ${this.events}, too many to list: ${counts.join(', ')}`);
    clearTimeout(this.timer);
    this.timer = undefined;
    this.lines = 0;
    this.unlisted.clear();
  }
}

const MOST_ITEMS = 8;
const MOST_CHARACTERS = 40;

/** The first few of a list, for one line of the log. */
export function someOf<Item>(items: ArrayLike<Item>, show: (item: Item) => string, between = ', '): string {
  const shown = Array.from({ length: Math.min(items.length, MOST_ITEMS) }, (_, at) => show(items[at]));
  return [...shown, ...(items.length > MOST_ITEMS ? [`and ${items.length - MOST_ITEMS} more`] : [])].join(between);
}

export function describeAssignment([point, value]: readonly [Point, string]): string {
  return `${point.text} = ${value.length > MOST_CHARACTERS ? `${value.slice(0, MOST_CHARACTERS)}...` : value}`;
}

/** What a gateway keeps a record of. Each kind has its own allowance, so that a flood of writes hides no STOP. */
export class Audit {
  readonly writes: AuditLog;
  readonly modes: AuditLog;
  /** What the CPU reports at each change of its mode, which clients can bring about at any rate. */
  readonly states: AuditLog;
  /** Requests and clients that were turned away. */
  readonly refusals: AuditLog;
  readonly logins: AuditLog;

  constructor(log: Log) {
    this.writes = new AuditLog(log, 'writes');
    this.modes = new AuditLog(log, 'mode requests');
    this.states = new AuditLog(log, 'reports of a change of mode');
    this.refusals = new AuditLog(log, 'refusals', 'warn');
    this.logins = new AuditLog(log, 'logins and logouts');
  }

  wrote(source: string, values: readonly (readonly [Point, string])[]): void {
    this.writes.record(source, () => `${source} wrote ${someOf(values, describeAssignment)}`);
  }

  requested(source: string, mode: ModeRequest): void {
    this.modes.record(source, () => `${mode.toUpperCase()} requested by ${source}`);
  }

  flush(): void {
    for (const each of [this.writes, this.modes, this.states, this.refusals, this.logins]) each.flush();
  }
}
