import { resolve } from 'node:path';
import type { z } from 'zod';
import { LAST_NETWORK, LAST_STATION, type StationNumbers } from '../../../runtime/scan/routing-table';
import { isRemotePassword, PASSWORD_RULE, type PasswordSource } from '../../mc/password';
import type { ServerSettings } from '../server-settings/common';
import { integer, keys, listed, text, verbatim, word } from '../yaml/fields';
import { readServer, serverKeys, type ServerKind } from './server-keys';

const DEFAULT_PORT = 5007;
const PASSWORD_KEYS = ['password', 'password_file', 'password_env'] as const;

export interface McServerSettings extends ServerSettings, StationNumbers {
  readonly transports: readonly ('tcp' | 'udp')[];
  readonly password?: PasswordSource;
}

const schema = keys({
  ...serverKeys,
  transport: word(['both', 'tcp', 'udp']).optional(),
  network: integer(1, LAST_NETWORK).optional(),
  station: integer(1, LAST_STATION).optional(),
  password: verbatim(PASSWORD_RULE).optional(),
  password_file: text('the path of a file').optional(),
  password_env: text('the name of an environment variable').optional(),
});

export const mcServerKind: ServerKind<z.output<typeof schema>, McServerSettings> = {
  schema,
  read(section, context) {
    const { value: written, place } = section;
    const { transport = 'both', network = 1, station = 1 } = written;
    const [password, second] = PASSWORD_KEYS.flatMap((key): PasswordSource | [] => {
      const value = written[key];
      if (value === undefined) return [];
      return { key, value: key === 'password_file' ? resolve(context.settings.dir, value) : value };
    });
    if (second)
      place.at(second.key).report(context.diagnostics, 'conflict', `set only one of ${listed(PASSWORD_KEYS, 'and')}.`);
    if (password?.key === 'password' && !isRemotePassword(password.value))
      place.at('password').report(context.diagnostics, 'invalid-value', `expected ${PASSWORD_RULE}.`);
    return {
      ...readServer(section, context, DEFAULT_PORT),
      transports: transport === 'both' ? ['tcp', 'udp'] : [transport],
      network,
      station,
      password,
    };
  },
};
