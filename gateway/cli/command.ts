import type { Command } from 'commander';
import type { ExitStatus } from '../common/command-error';

/** What a file in `commands/` exports as `command`. The file's name is the command's name. */
export interface CommandDefinition<Options = Record<string, never>> {
  /** One line for `rungate --help`. */
  readonly summary: string;
  /** Declares the arguments and options. */
  configure(command: Command): void;
  /** The process ends when this settles and nothing is left open. With `--json`, print nothing else to stdout. */
  run(args: string[], options: Options): ExitStatus | Promise<ExitStatus>;
}
