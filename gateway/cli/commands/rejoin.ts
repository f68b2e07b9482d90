import { Exit } from '../../common/command-error';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions> = {
  summary: 'let a module with rejoin: command back in after a loss; its outputs then follow the program',
  configure(command) {
    withClientOptions(command).argument('<NAME>', "the module's name");
  },
  async run([name], { directory }) {
    await request(directory, 'rejoin', { name });
    return Exit.ok;
  },
};
