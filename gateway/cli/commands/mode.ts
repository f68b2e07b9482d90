import { CommandError, Exit } from '../../common/command-error';
import { print } from '../../common/output';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import { MODE_REQUESTS } from '../../interface/gateway';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions> = {
  summary: "change the state of the running gateway's CPU",
  configure(command) {
    withClientOptions(command).argument('<MODE>', MODE_REQUESTS.join(', '));
  },
  async run([word], { directory }) {
    const mode = MODE_REQUESTS.find((each) => each === word.toLowerCase());
    if (!mode) throw new CommandError(`"${word}" is not a mode; choose from ${MODE_REQUESTS.join(', ')}`, Exit.usage);
    const status = await request(directory, 'mode', { mode });
    print(status.mode.toUpperCase());
    return Exit.ok;
  },
};
