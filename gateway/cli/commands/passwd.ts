import { Option } from 'commander';
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { CommandError, Exit } from '../../common/command-error';
import { print, printError } from '../../common/output';
import { nextStateDirectory, stateDirectory } from '../../control/address';
import { readSignpost, realProjectDir } from '../../control/client';
import { withClientOptions, type ClientOptions } from '../../control/options';
import {
  ACCOUNTS_NAME,
  foldAccountName,
  isAccountName,
  NAME_RULE,
  readAccounts,
  type Account,
} from '../../web/access/accounts-file';
import { editAccounts } from '../../web/access/edit-accounts';
import { digestOf, hashPassword, newToken } from '../../web/access/secrets';
import { askPassword } from '../ask-password';
import type { CommandDefinition } from '../command';

interface Options extends ClientOptions {
  readonly role?: Account['role'];
  readonly token?: boolean;
  readonly remove?: boolean;
  readonly list?: boolean;
}

const DEFAULT_NAME = 'operator';

export const command: CommandDefinition<Options> = {
  summary: 'set, remove or list the passwords and tokens of the monitor',
  configure(command) {
    withClientOptions(command)
      .argument('[NAME]', `whose it is (default: ${DEFAULT_NAME})`)
      .addOption(new Option('--role <ROLE>', 'a viewer can change nothing').choices(['operator', 'viewer']))
      .option('--token', 'print a new token for a script, in place of asking for a password')
      .addOption(new Option('--remove', 'remove NAME').conflicts(['role', 'token']))
      .addOption(new Option('--list', 'list the names').conflicts(['role', 'token', 'remove']));
  },
  async run([name = DEFAULT_NAME], options) {
    const project = realProjectDir(options.directory);
    if (!existsSync(join(project, 'rungate.yaml')))
      throw new CommandError(`${project} has no rungate.yaml; name the project's folder with -C`, Exit.usage);
    if (!isAccountName(name)) throw new CommandError(`a name is ${NAME_RULE}`, Exit.usage);
    const path = join(nextStateDirectory(project, process.env), ACCOUNTS_NAME);
    try {
      // Before anyone types a password in vain.
      const accounts = await readAccounts(path);
      if (options.list) print(accounts.map(describe).join('\n') || `nobody is stored in ${path}`);
      else await (options.remove ? remove(path, name) : store(path, name, options));
    } catch (error) {
      throw error instanceof CommandError ? error : explained(error as NodeJS.ErrnoException, path);
    }
    await warnIfElsewhere(project, dirname(path));
    return Exit.ok;
  },
};

const describe = ({ name, role, scrypt }: Account): string =>
  `${role.padEnd(8)}  ${scrypt ? 'password' : 'token   '}  ${name}`;

const named = (name: string) => (account: Account) => foldAccountName(account.name) === foldAccountName(name);

async function store(path: string, name: string, { role, token: wantsToken }: Options): Promise<void> {
  const token = wantsToken ? newToken() : undefined;
  const secret = token ? { token: digestOf(token) } : { scrypt: await hashPassword(await askPassword(name)) };
  await editAccounts(path, (accounts) => {
    const old = accounts.find(named(name));
    role ??= old?.role ?? 'operator';
    return [...accounts.filter((each) => each !== old), { name, role, ...secret }];
  });
  if (token) print(token);
  printError(`stored the ${token ? 'token' : 'password'} of ${role} ${name} in ${path}`);
}

async function remove(path: string, name: string): Promise<void> {
  await editAccounts(path, (accounts) => {
    const old = accounts.find(named(name));
    if (!old) throw new CommandError(`there is no ${name} in ${path}`);
    return accounts.filter((each) => each !== old);
  });
  printError(`removed ${name} from ${path}`);
}

function explained({ code, message }: NodeJS.ErrnoException, path: string): CommandError {
  const problem = code ? `${path} cannot be written: ${code}` : message;
  return new CommandError(/: E(ACCES|PERM)$/.test(problem) ? `${problem}; run this with sudo` : problem);
}

/** Any local user can put up a signpost, so it only warns, and never decides where root writes. */
async function warnIfElsewhere(project: string, dir: string): Promise<void> {
  const running = (await readSignpost(project).catch(() => undefined))?.stateDir;
  if (running === undefined || [dir, stateDirectory(project, true, { STATE_DIRECTORY: dir })].includes(running)) return;
  printError(
    `rungate: the running gateway does not use that file, since its state is in ${running}; set STATE_DIRECTORY`,
  );
}
