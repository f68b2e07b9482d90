import { lstatSync } from 'node:fs';
import { parseDuration } from '../../../runtime/duration';
import { MOST_RING_KB } from '../../../runtime/recording/link';
import { CommandError, Exit } from '../../common/command-error';
import { counted, print, printError } from '../../common/output';
import { ControlClient } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import { copyLines, GAP_CAUSES, type Progress } from '../../recording/record';
import { RecordingWriter } from '../../recording/writer';
import type { CommandDefinition } from '../command';

interface Options extends ClientOptions {
  readonly for?: string;
  readonly overwrite?: boolean;
  readonly buffer: string;
}

/** A timer of Node's holds no more than 24 days. */
const LONGEST_HOURS = 500;

export const command: CommandDefinition<Options> = {
  summary: 'record the inputs and outputs of the running gateway, until Ctrl-C',
  configure(command) {
    withClientOptions(command)
      .argument('<FILE>', 'the recording to write')
      .option('--for <DURATION>', 'stop after this time, such as 30s or 8h')
      .option('--overwrite', 'replace FILE if it exists')
      .option('--buffer <KB>', 'how much the gateway holds while the recorder is held up', '1024');
  },
  async run([path], options) {
    const forMs = options.for === undefined ? undefined : (parseDuration(options.for) ?? 0) / 1000;
    if (forMs !== undefined && (forMs < 1 || forMs > LONGEST_HOURS * 3_600_000))
      throw new CommandError(`--for takes a time from 1ms to ${LONGEST_HOURS}h`, Exit.usage);
    const bufferKb = /^\d+$/.test(options.buffer) ? Number(options.buffer) : 0;
    if (bufferKb < 1 || bufferKb > MOST_RING_KB)
      throw new CommandError(`--buffer takes a whole number of kB from 1 to ${MOST_RING_KB}`, Exit.usage);
    if (!options.overwrite && opening(path, () => lstatSync(path, { throwIfNoEntry: false }))) throw exists(path);

    const ending = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => ending.abort());
    let gaps = 0;
    const progress: Progress = {
      began() {
        print(`recording to ${path}${forMs === undefined ? '; Ctrl-C ends it' : ` for ${options.for}`}`);
        if (forMs !== undefined) setTimeout(() => ending.abort(), forMs).unref();
      },
      gap(cause) {
        gaps++;
        printError(`gap: ${GAP_CAUSES[cause]}`);
      },
    };
    const client = new ControlClient(options.directory);
    try {
      // The file is touched only once the gateway has agreed.
      const request = { bufferKb, forUs: forMs && forMs * 1000 };
      const first = await client.request('record', request);
      const writer = opening(path, () => new RecordingWriter(path, options.overwrite ?? false));
      await copyLines(client, request, first, writer, progress, ending.signal)
        .finally(() => writer.close())
        .catch((error: NodeJS.ErrnoException) => {
          if (!error.syscall && !(error instanceof CommandError)) throw error;
          const why = error.syscall
            ? `writing failed (${error.code === 'ENOSPC' ? 'the disk is full' : error.code})`
            : error.message;
          throw new CommandError(`${why}; ${path} keeps what was recorded until then`);
        });
    } finally {
      client.close();
    }
    print(`wrote ${path}, with ${gaps === 0 ? 'no gap' : counted(gaps, 'gap')}`);
    return Exit.ok;
  },
};

function exists(path: string): CommandError {
  return new CommandError(`${path} exists; name another file, or pass --overwrite`, Exit.usage);
}

function opening<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST') throw exists(path);
    const why = code === 'ENOENT' ? 'its folder does not exist' : code;
    throw new CommandError(`${path} cannot be written: ${why}`, Exit.usage);
  }
}
