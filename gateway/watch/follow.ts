import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import type { Mode } from '../../runtime/scan/status';
import { CommandError } from '../common/command-error';
import type { Reading } from '../interface/inspection';
import type { TargetClient } from '../targets/target-client';

const RETRY_MS = 500;
/** A read that takes longer than this makes the values on show stale. */
const STALE_MS = 1500;

export interface Row extends Reading {
  readonly name: string;
  /** Its value or its force differs from the frame before. */
  readonly changed: boolean;
}

/** Either the values as they are now, or why there are none. */
export type Frame = { readonly at: Date } & (
  { readonly mode?: Mode; readonly rows: readonly Row[] } | { readonly lost: string }
);

export type View = (frame: Frame) => void;

/** Reads until `signal`. A failure of the first read is thrown; after that it is shown, and the reads go on. */
export async function follow(
  target: TargetClient,
  names: readonly string[],
  everyMs: number,
  view: View,
  signal: AbortSignal,
): Promise<void> {
  let before: readonly Reading[] | undefined;
  signal.addEventListener('abort', () => target.close());
  while (!signal.aborted) {
    let pauseMs = everyMs;
    const overdue = before && setTimeout(() => view({ at: new Date(), lost: 'it has stopped answering' }), STALE_MS);
    try {
      const { mode, readings } = await target.inspect(names);
      const differs = ({ value, forced }: Reading, old?: Reading): boolean =>
        old !== undefined && (forced !== old.forced || !isDeepStrictEqual(value, old.value));
      const rows = readings.map((reading, at) => ({
        ...reading,
        name: names[at],
        changed: differs(reading, before?.[at]),
      }));
      view({ at: new Date(), mode, rows });
      before = readings;
    } catch (error) {
      if (signal.aborted) return;
      if (!before || !(error instanceof CommandError)) throw error;
      view({ at: new Date(), lost: error.message });
      pauseMs = RETRY_MS;
    } finally {
      clearTimeout(overdue);
    }
    await sleep(pauseMs, undefined, { signal }).catch(() => undefined);
  }
}
