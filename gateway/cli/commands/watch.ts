import { parseDuration } from '../../../runtime/duration';
import { CommandError, Exit } from '../../common/command-error';
import { expandRanges } from '../../common/device-arguments';
import { print, printJson } from '../../common/output';
import { usingTarget, withTargetOptions, type TargetOptions } from '../../targets/target';
import { follow } from '../../watch/follow';
import { jsonLines, textLines } from '../../watch/lines';
import { liveTable } from '../../watch/table';
import type { CommandDefinition } from '../command';

export const command: CommandDefinition<TargetOptions & { json?: boolean; every: string }> = {
  summary: 'show devices and labels as they change, until Ctrl-C',
  configure(command) {
    withTargetOptions(command)
      .argument('<DEVICE...>', 'such as X0-XF, D0-D9, D10:real or a label')
      .option('--every <TIME>', 'the time between reads', '100ms')
      .option('--json', 'print one JSON object for each change');
  },
  async run(args, options) {
    const names = [...new Set(expandRanges(args))];
    const everyMs = (parseDuration(options.every) ?? 0) / 1000;
    if (everyMs < 1 || everyMs > 3_600_000) throw new CommandError('--every takes a time from 1ms to 1h', Exit.usage);
    const ending = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => ending.abort());
    process.stdout.once('error', () => ending.abort());
    const isTerminal = process.stdout.isTTY && process.env.TERM !== 'dumb';
    await usingTarget(options, (target) => {
      const view = options.json ? jsonLines(printJson) : isTerminal ? liveTable(target.name) : textLines(print);
      return follow(target, names, everyMs, view, ending.signal);
    });
    return Exit.ok;
  },
};
