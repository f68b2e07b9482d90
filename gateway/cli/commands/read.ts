import { Exit } from '../../common/command-error';
import { expandRanges } from '../../common/device-arguments';
import { print, printJson, spellNonFinite } from '../../common/output';
import { usingTarget, withTargetOptions, type TargetOptions } from '../../targets/target';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<TargetOptions & { json?: boolean }> = {
  summary: 'read devices and labels from the running gateway, or from another CPU',
  configure(command) {
    withTargetOptions(command)
      .argument('<DEVICE...>', "such as D0, Y10, D0-D9, D10:real, 'U2\\G11' or a label")
      .option('--json', 'print one JSON object');
  },
  async run(args, options) {
    const names = expandRanges(args);
    const values = await usingTarget(options, (target) => target.read(names));
    if (options.json) printJson(Object.fromEntries(names.map((name, at) => [name, values[at]])));
    else print(names.map((name, at) => `${name} = ${JSON.stringify(values[at], spellNonFinite)}`).join('\n'));
    return Exit.ok;
  },
};
