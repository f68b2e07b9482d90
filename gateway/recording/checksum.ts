// The frame of a recording: its first line, and the line that seals each batch of lines.
import { createHash } from 'node:crypto';

export const MAGIC = 'rungate-recording';
export const FORMAT_VERSION = 1;
export const SUM = 'sum ';

/** Each sum takes in the one before, so that a batch cannot go missing or change its place unnoticed. */
export function checksum(previous: string, lines: readonly string[]): string {
  return createHash('sha256').update(previous).update(lines.join('\n')).digest('hex').slice(0, 8);
}
