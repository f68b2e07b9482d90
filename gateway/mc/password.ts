import { readFileSync } from 'node:fs';
import { CommandError, Exit } from '../common/command-error';

export const PASSWORD_RULE = '4 to 32 printable ASCII characters';

export function isRemotePassword(password: string): boolean {
  return /^[ -~]{4,32}$/.test(password);
}

/** The password itself, an absolute path, or a variable's name. The last two are read at the start, not by `check`. */
export interface PasswordSource {
  readonly key: 'password' | 'password_file' | 'password_env';
  readonly value: string;
}

/** Throws a `CommandError` when there is none, so that a port which should be locked never opens without one. */
export function loadPassword({ key, value }: PasswordSource, section = 'servers.mc'): string {
  const fail = (why: string): never => {
    throw new CommandError(`${section}.${key}: ${why}.`, Exit.failed);
  };
  let password = value;
  if (key === 'password_env') password = process.env[value] ?? fail(`the environment has no variable ${value}`);
  if (key === 'password_file') {
    try {
      password = readFileSync(value, 'utf8').replace(/^\uFEFF|[\r\n]+$/g, '');
    } catch (error) {
      fail(`cannot read ${value} (${(error as NodeJS.ErrnoException).code})`);
    }
  }
  return isRemotePassword(password) ? password : fail(`${value} must hold ${PASSWORD_RULE}`);
}
