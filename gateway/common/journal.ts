import { fstatSync } from 'node:fs';

/** syslog's priorities, by the log's names for its levels. */
const PRIORITIES: Readonly<Record<string, number>> = { fatal: 2, error: 3, warn: 4, info: 6, debug: 7, trace: 7 };

/** The variable is inherited by processes whose output goes elsewhere, so it names the stream that it means. */
export function isJournal(fd: number): boolean {
  if (!process.env.JOURNAL_STREAM) return false;
  const { dev, ino } = fstatSync(fd, { bigint: true });
  return process.env.JOURNAL_STREAM === `${dev}:${ino}`;
}

export const stderrIsJournal = (): boolean => isJournal(2);

/** journald makes an entry of each line, so each gets the prefix, and no user's text can choose its own. */
export function withPriority(level: string, text: string): string {
  return text
    .split('\n')
    .map((line) => `<${PRIORITIES[level]}>${line}`)
    .join('\n');
}
