// operators.json, which `rungate passwd` writes and the gateway reads.
import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { causeOf } from '../../../drivers/errors';
import { checkFormat } from '../../state/state-file';

export const ACCOUNTS_NAME = 'operators.json';
const FORMAT = 1;

export const NAME_RULE = '1 to 32 letters, digits, dots, hyphens, underscores and @, starting with a letter or a digit';
export const isAccountName = (name: string): boolean => /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._@-]{0,31}$/u.test(name);
/** A phone's keyboard starts a name with a capital. */
export const foldAccountName = (name: string): string => name.normalize('NFKC').trim().toLowerCase();

const digest = z.base64().length(44);
const common = { name: z.string().refine(isAccountName), role: z.enum(['operator', 'viewer']) };
const scrypt = z.object({
  N: z.literal(Array.from({ length: 16 }, (_, power) => 2 << power)),
  r: z.int().min(2).max(8),
  p: z.int().min(1).max(16),
  salt: z.base64(),
  hash: digest,
});
const account = z.object({ ...common, scrypt: scrypt.optional(), token: digest.optional() });

/** It has either a password's hash or a token's digest. */
export type Account = z.output<typeof account>;

/** With no file there are none. Throws an error that names the file and what is wrong with it. */
export async function readAccounts(path: string): Promise<Account[]> {
  try {
    const file = parse(await readFile(path, 'utf8'));
    checkFormat(file.format, FORMAT);
    const { data, error } = z.array(account).safeParse(file.accounts);
    if (error) throw new Error(`${['accounts', ...error.issues[0].path].join('.')} is not valid`);
    return data;
  } catch (error) {
    if (causeOf(error) === 'ENOENT') return [];
    throw new Error(`${path} cannot be used: ${causeOf(error)}`, { cause: error });
  }
}

/** The parser's own message would quote the file. */
function parse(text: string): { format?: unknown; accounts?: unknown } {
  try {
    return Object(JSON.parse(text)) as object;
  } catch {
    throw new Error('it is not JSON');
  }
}

export const encodeAccounts = (accounts: readonly Account[]): string =>
  `${JSON.stringify({ format: FORMAT, accounts }, undefined, 2)}\n`;
