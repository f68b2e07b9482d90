// The recorder's process. It is a quick command, so it imports neither the compiler nor the project loader.
import { setTimeout as sleep } from 'node:timers/promises';
import { CommandError } from '../common/command-error';
import type { ControlClient } from '../control/client';
import type { RecordRequest, Taken } from '../interface/recording';
import type { RecordingWriter } from './writer';

const POLL_MS = 100;
/** A gateway that always has more lines must not keep Ctrl-C waiting. */
const LAST_LINES_MS = 5000;

export interface Progress {
  /** The first scan is in the file. */
  began(): void;
  gap(cause: string): void;
}

/** Copies the gateway's lines to the file until `signal`, and then those that are still waiting. */
export async function copyLines(
  client: ControlClient,
  request: RecordRequest,
  first: Taken,
  writer: RecordingWriter,
  progress: Progress,
  signal: AbortSignal,
): Promise<void> {
  const take = (): Promise<Taken> => client.request('record', request);
  let [hasBegun, isLastRound] = [false, false];
  let giveUpAt: number | undefined;
  // The gateway drops a connection that has been silent for a minute, so one failure is tried again on a new one.
  for (let taken = first; ; taken = await take().catch(take).catch(lost)) {
    writer.append(taken.lines);
    for (const line of taken.lines) {
      if (line.startsWith('gap ')) progress.gap(line.slice('gap '.length));
      else if (line.startsWith('project ') && taken !== first) progress.gap('connection');
      else if (line.startsWith('state ') && !hasBegun) {
        hasBegun = true;
        progress.began();
      }
    }
    if (signal.aborted) giveUpAt ??= performance.now() + LAST_LINES_MS;
    if (taken.more && performance.now() < (giveUpAt ?? Infinity)) continue;
    if (isLastRound) break;
    await sleep(POLL_MS, undefined, { signal }).catch(() => undefined);
    isLastRound = signal.aborted;
  }
  writer.append(['end']);
  if (!hasBegun) throw new CommandError('the recording ended before the CPU had begun it');
}

function lost(error: unknown): never {
  throw error instanceof CommandError ? new CommandError(`the gateway was lost (${error.message})`) : error;
}

export const GAP_CAUSES: Readonly<Record<string, string>> = {
  overflow: 'the recorder fell behind',
  reload: 'the programs were changed online',
  watchdog: 'the watchdog stopped the CPU',
  connection: 'the recorder lost its connection',
};
