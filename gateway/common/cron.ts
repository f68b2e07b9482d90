// node-cron reads the text and matches it in a zone. Its own timer is not used: see docs/schedules.md.
import { createRequire } from 'node:module';
import type * as NodeCron from 'node-cron';

const HOUR_MS = 3_600_000;
/** No change of daylight saving is larger. */
const LONGEST_SHIFT_MS = 3 * HOUR_MS;

export interface Timing {
  readonly cron: string;
  /** The system's, when left out. */
  readonly timezone?: string;
}

const nodeCron = (): typeof NodeCron => createRequire(__filename)('node-cron') as typeof NodeCron;

/** Why the text cannot be used, if so. */
export function cronMistake(text: string): string | undefined {
  const { errors } = nodeCron().validateDetailed(text);
  if (errors.length > 0) return errors[0].message;
  const task = nodeCron().createTask(text, () => undefined, { timezone: 'UTC' });
  try {
    task.getNextRuns(1);
    return undefined;
  } catch {
    return 'that date never comes';
  } finally {
    void task.destroy();
  }
}

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en-US', { timeZone }));
  } catch {
    return false;
  }
}

export class Zone {
  private readonly format: Intl.DateTimeFormat;

  constructor(timeZone?: string) {
    this.format = new Intl.DateTimeFormat('en-US', { timeZone, timeZoneName: 'longOffset' });
  }

  /** ISO 8601, in local time with its offset. */
  stamp(ms: number): string {
    const { text, offsetMs } = this.offset(ms);
    return new Date(ms + offsetMs).toISOString().replace('Z', text);
  }

  /** Whether the local clock has shown this time already, before daylight saving ended. */
  isRepeated(ms: number): boolean {
    const { offsetMs } = this.offset(ms);
    const shiftMs = this.offset(ms - LONGEST_SHIFT_MS).offsetMs - offsetMs;
    return shiftMs > 0 && this.offset(ms - shiftMs).offsetMs !== offsetMs;
  }

  private offset(ms: number): { text: string; offsetMs: number } {
    const [text, sign, hours, minutes] = /([+-])(\d\d):(\d\d)/.exec(this.format.format(ms)) ?? ['+00:00', '+', 0, 0];
    return { text: String(text), offsetMs: (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000 };
  }
}

/** One cron line, which fires once for each time that it names. */
export class Cron {
  private readonly task: NodeCron.ScheduledTask;
  private readonly zone: Zone;
  private readonly namesHours: boolean;
  private firedAt = -Infinity;

  constructor({ cron, timezone }: Timing) {
    this.task = nodeCron().createTask(cron, () => undefined, { timezone });
    this.zone = new Zone(timezone);
    this.namesHours = new Set(nodeCron().parse(cron).hour).size < 24;
  }

  /** `ms` is a whole second. */
  firesAt(ms: number): boolean {
    // After a longer step back, it is the earlier clock that was wrong.
    const holdMs = this.namesHours ? 24 * HOUR_MS : 60_000;
    if (ms <= this.firedAt && this.firedAt - ms <= holdMs) return false;
    if (!this.task.match(new Date(ms)) || (this.namesHours && this.zone.isRepeated(ms))) return false;
    this.firedAt = ms;
    return true;
  }

  close(): void {
    void this.task.destroy();
  }
}
