// The quick `errors` command loads this file too, so it must not import the compiler.
import type { PastError } from '../interface/gateway';
import { checkFormat } from './state-file';

export const HISTORY_NAME = 'errors.json';
const FORMAT = 1;
const MOST_ERRORS = 200;
/** An error that keeps coming has its count stored this often. */
const RECOUNT_MS = 60_000;

export function decodeHistory(bytes: Buffer): PastError[] {
  const { format, errors } = JSON.parse(bytes.toString()) as { format: unknown; errors: PastError[] };
  checkFormat(format, FORMAT);
  const isError = (error: PastError | null): boolean =>
    typeof error?.count === 'number' && [error.message, error.first, error.last].every((it) => typeof it === 'string');
  if (!Array.isArray(errors) || !errors.every(isError)) throw new Error('it is not an error history');
  return errors;
}

/** One entry for each error and place, the latest last, so that one that repeats pushes no other out. */
export class ErrorHistory {
  /** The text for the file. It lags behind in the counts of errors that keep coming. */
  private text: string | undefined;
  private textAt = 0;
  private isBehind = false;

  constructor(public entries: readonly PastError[]) {}

  add(error: Omit<PastError, 'first' | 'last' | 'count'>, count = 1, now = Date.now()): void {
    const last = new Date(now).toISOString();
    const old = this.entries.find(({ code, message }) => code === error.code && message === error.message);
    const entry = { ...error, first: old?.first ?? last, last, count: (old?.count ?? 0) + count };
    this.entries = [...this.entries.filter((each) => each !== old), entry].slice(-MOST_ERRORS);
    this.isBehind = true;
    if (!old || Math.abs(now - Date.parse(old.last)) >= RECOUNT_MS) this.textAt = -Infinity;
  }

  /** What the file should hold, or nothing while this run has had no error. */
  toStore(isLastChance: boolean, now = Date.now()): string | undefined {
    if (this.isBehind && (isLastChance || Math.abs(now - this.textAt) >= RECOUNT_MS)) {
      this.text = `${JSON.stringify({ format: FORMAT, errors: this.entries })}\n`;
      this.textAt = now;
      this.isBehind = false;
    }
    return this.text;
  }
}
