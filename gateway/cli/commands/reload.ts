import { Exit } from '../../common/command-error';
import { print, printError, printJson } from '../../common/output';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions & { json?: boolean }> = {
  summary: 'compile the project again and swap it into the running gateway between two scans',
  configure(command) {
    withClientOptions(command).option('--json', 'print one JSON object');
  },
  async run(_args, { directory, json }) {
    const result = await request(directory, 'reload', {});
    if (json) printJson(result);
    else if (result.changed) {
      for (const warning of result.warnings) printError(`warning: ${warning}`);
      print(`reloaded ${result.programs.join(', ')}`);
    } else printError(`${result.errors}\nNothing was changed.`);
    return result.changed ? Exit.ok : Exit.failed;
  },
};
