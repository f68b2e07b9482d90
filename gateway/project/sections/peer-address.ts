// How to reach another station's MC server.
import { resolve } from 'node:path';
import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { parseMcUrl } from '../../common/addresses';
import type { PasswordSource } from '../../mc/password';
import { scalar, text } from '../yaml/fields';
import type { Placed } from '../yaml/place';

/** After so many of a peer's timeouts with no data, the scan gives it up. A pause, a probe and a read may each take one. */
export const SILENT_TIMEOUTS = 3;

export const mcAddress = scalar('an address such as mc://192.168.3.40:5007', (url) => {
  const address = parseMcUrl(url);
  return address && { url, ...address };
});

export const PASSWORD_KEYS = {
  password_file: text('the path of a file').optional(),
  password_env: text('the name of an environment variable').optional(),
};

export interface PeerAddress {
  /** As it is written, for messages. */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  readonly password?: PasswordSource;
}

export function readPeerAddress(
  { value, place }: Placed<z.output<z.ZodObject<typeof PASSWORD_KEYS & { url: typeof mcAddress }>>>,
  { dir, diagnostics }: { readonly dir: string; readonly diagnostics: Diagnostics },
): PeerAddress {
  const { url, password_file: file, password_env: variable } = value;
  if (file && variable)
    place.at('password_env').report(diagnostics, 'conflict', 'set only one of password_file and password_env.');
  if (file) return { ...url, password: { key: 'password_file', value: resolve(dir, file) } };
  return { ...url, password: variable ? { key: 'password_env', value: variable } : undefined };
}
