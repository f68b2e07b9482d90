import { Exit } from '../../common/command-error';
import { splitAssignment } from '../../common/device-arguments';
import { usingTarget, withTargetOptions, type TargetOptions } from '../../targets/target';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<TargetOptions> = {
  summary: 'write devices and labels between two scans, in the running gateway or another CPU',
  configure(command) {
    withTargetOptions(command).argument('<DEVICE=VALUE...>', 'such as M0=1, D0=H1F or D10:real=1.5');
  },
  async run(assignments, options) {
    const values = assignments.map(splitAssignment);
    await usingTarget(options, (target) => target.write(values));
    return Exit.ok;
  },
};
