import { CommandError, Exit } from '../../common/command-error';
import { expandRanges } from '../../common/device-arguments';
import { print } from '../../common/output';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions & { all?: boolean }> = {
  summary: 'give forced inputs and outputs back to the field and the program',
  configure(command) {
    withClientOptions(command)
      .argument('[DEVICE...]', 'such as X0, Y10-Y1F or a label')
      .option('--all', 'release every force');
  },
  async run(names, { directory, all = false }) {
    if (all === names.length > 0)
      throw new CommandError('name the devices to unforce, or give --all, but not both', Exit.usage);
    const released = await request(directory, 'unforce', { names: all ? 'all' : expandRanges(names) });
    print(released.length > 0 ? `unforced ${released.join(', ')}` : `${all ? 'nothing' : 'none of them'} was forced`);
    return Exit.ok;
  },
};
