import { join } from 'node:path';
import { causeOf } from '../../../drivers/errors';
import { CommandError, Exit } from '../../common/command-error';
import { oneLine, print, printJson } from '../../common/output';
import { lastStateDirectory, stateDirectory } from '../../control/address';
import { readSignpost, realProjectDir, request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import type { PastError } from '../../interface/gateway';
import { decodeHistory, HISTORY_NAME } from '../../state/error-history';
import { readIfThere } from '../../state/state-file';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions & { json?: boolean; sim?: boolean }> = {
  summary: 'show the error history, with or without a running gateway',
  configure(command) {
    withClientOptions(command)
      .option('--json', 'print one JSON array')
      .option('--sim', 'show the stored history of the simulated gateway');
  },
  async run(_args, { directory, json, sim }) {
    const project = realProjectDir(directory);
    const isRunning = !sim && (await readSignpost(project)) !== undefined;
    const errors = isRunning ? await request(directory, 'errors', {}) : stored(project, sim);
    if (json) printJson(errors ?? []);
    else if (errors) print(errors.map(describe).join('\n') || 'no errors');
    else print(`no errors are stored in ${folderOf(project, sim === true)}`);
    return Exit.ok;
  },
};

function folderOf(project: string, sim: boolean): string {
  return sim ? stateDirectory(project, true, process.env) : lastStateDirectory(project, process.env);
}

/** A project that has only ever been simulated shows that history. */
function stored(project: string, sim = false): PastError[] | undefined {
  const folder = folderOf(project, sim);
  const path = join(folder, HISTORY_NAME);
  try {
    const bytes = readIfThere(path);
    if (bytes) return decodeHistory(bytes);
    if (sim || readIfThere(join(folder, 'run.json'))) return undefined;
  } catch (error) {
    throw new CommandError(`${path} cannot be read: ${causeOf(error)}`);
  }
  return stored(project, true);
}

function describe({ code, message, first, last, count }: PastError): string {
  const repeats = count > 1 ? ` (${count} times since ${first})` : '';
  return oneLine(`${last}  ${String(code ?? '-').padEnd(4)}  ${message}${repeats}`);
}
