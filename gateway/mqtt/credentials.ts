import { readFile } from 'node:fs/promises';
import type { IClientOptions } from 'mqtt';
import type { MqttSettings, Secret } from '../project/server-settings/mqtt';

export type Credentials = Pick<IClientOptions, 'username' | 'password' | 'ca' | 'cert' | 'key'>;

async function contentOf(key: string, path: string | undefined): Promise<Buffer | undefined> {
  try {
    return path === undefined ? undefined : await readFile(path);
  } catch (error) {
    throw new Error(`${key}: cannot read ${path} (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
}

async function reveal(key: string, secret: string | Secret | undefined): Promise<string | undefined> {
  if (typeof secret !== 'object') return secret;
  const text = 'env' in secret ? process.env[secret.env] : String(await contentOf(key, secret.file));
  const value = text?.replace(/^\uFEFF|\r?\n$/g, '');
  if (value) return value;
  throw new Error(`${key}: ${'env' in secret ? `the variable ${secret.env} is not set` : `${secret.file} is empty`}`);
}

/** Read for each connection, so that a renewed one needs no restart. An error names the place, never the content. */
export async function readCredentials({ username, password, tls }: MqttSettings): Promise<Credentials> {
  return {
    username: await reveal('username', username),
    password: await reveal('password', password),
    ca: await contentOf('tls.ca', tls?.ca),
    cert: await contentOf('tls.cert', tls?.cert),
    key: await contentOf('tls.key', tls?.key),
  };
}
