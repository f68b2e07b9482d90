import pino from 'pino';
import { stderrIsJournal, withPriority } from './journal';
import { harmless } from './output';

export type Log = pino.Logger;

export interface LogOptions {
  /** pino's JSON lines, in place of lines for people. */
  readonly json: boolean;
  readonly colour: boolean;
  /** Lines carry a priority, and no time. By default, when the standard error stream leads to journald. */
  readonly journal?: boolean;
}

interface LogRecord {
  readonly level: number;
  readonly time: number;
  readonly msg: string;
  readonly err?: { readonly stack?: string };
}

const COLOURS: Readonly<Record<string, number>> = { warn: 33, error: 31, fatal: 31 };

/** A message must say everything by itself: a record's other fields show only in JSON. */
export function createLog(
  write: (line: string) => void,
  { json, colour, journal = stderrIsJournal() }: LogOptions,
): Log {
  const format = (line: string): string => {
    if (json && !journal) return line;
    const record = JSON.parse(line) as LogRecord;
    if (!journal) return readable(record, colour);
    return `${withPriority(pino.levels.labels[record.level], json ? line.trimEnd() : textOf(record))}\n`;
  };
  return pino({ base: undefined }, { write: (line: string) => write(format(line)) });
}

/** Further lines are indented, so that no text from a user can pass for a record of its own. */
function textOf({ msg, err }: LogRecord): string {
  return harmless(err?.stack ? `${msg}\n${err.stack}` : msg).replaceAll('\n', '\n    ');
}

function readable(record: LogRecord, colour: boolean): string {
  const { level, time } = record;
  const at = new Date(time);
  const clock = `${at.toTimeString().slice(0, 8)}.${String(at.getMilliseconds()).padStart(3, '0')}`;
  const name = pino.levels.labels[level];
  const label = colour && name in COLOURS ? `\x1b[${COLOURS[name]}m${name.padEnd(5)}\x1b[0m` : name.padEnd(5);
  return `${clock} ${label} ${textOf(record)}\n`;
}
