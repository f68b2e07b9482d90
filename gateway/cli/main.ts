#!/usr/bin/env node
import '../code-cache/use';
import { Command, CommanderError } from 'commander';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse } from 'node:path';
import { CommandError, Exit, type ExitStatus } from '../common/command-error';
import { printError } from '../common/output';
import type { CommandDefinition } from './command';

const COMMANDS = join(__dirname, 'commands');
const load = createRequire(__filename);

/** Only the command that was asked for is loaded, so a quick one does not pay for the compiler. */
function commandsToLoad(asked: string | undefined): string[] {
  const names = readdirSync(COMMANDS)
    .filter((file) => file.endsWith('.js'))
    .map((file) => parse(file).name);
  return asked !== undefined && names.includes(asked) ? [asked] : names;
}

/** `-C DIR` may also come before the command, as with git. */
function commandFirst(args: string[]): string[] {
  const [option, dir, name, ...rest] = args;
  return option === '-C' && name !== undefined ? [name, option, dir, ...rest] : args;
}

function version(): string {
  let folder = __dirname;
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return (load(join(folder, 'package.json')) as { version: string }).version;
}

async function main(args: string[]): Promise<ExitStatus> {
  let status: ExitStatus = Exit.ok;
  const program = new Command('rungate')
    .description('A MELSEC-Q/L compatible controller and I/O gateway')
    .version(version())
    .exitOverride();
  for (const name of commandsToLoad(args[0])) {
    const { command: definition } = load(join(COMMANDS, name)) as { command: CommandDefinition<unknown> };
    const command = program.command(name).description(definition.summary);
    command.showHelpAfterError(`See: rungate ${name} --help`);
    definition.configure(command);
    command.action(async () => {
      status = await definition.run(command.args, command.opts());
    });
  }
  await program.parseAsync(args, { from: 'user' });
  return status;
}

function explain(error: unknown): ExitStatus {
  // Commander has already printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.ok : Exit.usage;
  if (error instanceof CommandError) {
    printError(`rungate: ${error.message}`);
    return error.status;
  }
  printError(`rungate: internal error: ${error instanceof Error ? error.stack : String(error)}`);
  return Exit.failed;
}

// A reader that has left, as `head` does, must neither change the exit status nor stop a running controller.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = Exit.failed;
  });
}

void main(commandFirst(process.argv.slice(2)))
  .catch(explain)
  .then((status) => {
    process.exitCode ||= status;
  });
