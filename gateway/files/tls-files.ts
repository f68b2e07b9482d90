import { createPrivateKey, X509Certificate } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { causeOf, reasonOf } from '../../drivers/errors';

const MOST_BYTES = 1024 * 1024;

/** Absolute paths of PEM files. */
export interface TlsFiles {
  readonly cert: string;
  readonly key: string;
}

export class TlsError extends Error {
  constructor(
    readonly file: keyof TlsFiles,
    message: string,
    /** The system's, when the file could not be read. */
    readonly code?: string,
  ) {
    super(message);
  }
}

export interface TlsIdentity {
  readonly cert: Buffer;
  readonly key: Buffer;
  /** Why browsers will object to it. */
  readonly warning?: string;
}

function read(files: TlsFiles, file: keyof TlsFiles): Buffer {
  const path = files[file];
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size <= MOST_BYTES) return readFileSync(path);
  } catch (error) {
    const cause = causeOf(error);
    if (cause === 'EACCES') throw new TlsError(file, `this user may not read ${path}.`, cause);
    if (cause === 'ENOENT') throw new TlsError(file, `there is no file ${path}.`, cause);
    throw new TlsError(file, `${path} cannot be read (${cause}).`, cause);
  }
  throw new TlsError(file, `${path} is not a PEM file.`);
}

function attempt<Result>(file: keyof TlsFiles, work: () => Result, problem: (cause: string) => string): Result {
  try {
    return work();
  } catch (error) {
    throw new TlsError(file, problem(reasonOf(error)));
  }
}

/** Throws `TlsError` unless a server can be started with the two files. */
export function loadTls(files: TlsFiles): TlsIdentity {
  const cert = read(files, 'cert');
  const certificate = attempt(
    'cert',
    () => new X509Certificate(cert.toString('latin1')),
    () => `${files.cert} holds no certificate in PEM form.`,
  );
  const key = read(files, 'key');
  if (key.includes('ENCRYPTED'))
    throw new TlsError(
      'key',
      `${files.key} has a passphrase, which a service cannot type. Remove it with openssl pkey.`,
    );
  const privateKey = attempt(
    'key',
    () => createPrivateKey(key),
    () => `${files.key} holds no private key in PEM form.`,
  );
  if (!certificate.checkPrivateKey(privateKey))
    throw new TlsError('key', `${files.key} is not the key of the first certificate in ${files.cert}.`);
  attempt(
    'cert',
    () => createSecureContext({ cert, key }),
    (cause) => `${files.cert} cannot be used: ${cause}.`,
  );
  const end = new Date(certificate.validTo);
  const warning = end < new Date() ? `the certificate expired on ${end.toISOString().slice(0, 10)}.` : undefined;
  return { cert, key, warning };
}
