import { Exit } from '../../common/command-error';
import { splitAssignment } from '../../common/device-arguments';
import { print } from '../../common/output';
import { request } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import { describeForce } from '../../interface/describe-force';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<ClientOptions> = {
  summary: 'hold inputs and outputs at a level, whatever the field and the program say',
  configure(command) {
    withClientOptions(command).argument('<DEVICE=VALUE...>', 'an X, a Y or a label of one, such as X0=1 or Y10=0');
  },
  async run(assignments, { directory }) {
    const { forces, mode } = await request(directory, 'force', { values: assignments.map(splitAssignment) });
    for (const force of forces) print(`forced ${describeForce(force, mode)}`);
    return Exit.ok;
  },
};
