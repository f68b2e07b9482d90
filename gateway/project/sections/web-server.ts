import { createRequire } from 'node:module';
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { domainToASCII } from 'node:url';
import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { isLoopback } from '../../common/addresses';
import type { TlsFiles } from '../../files/tls-files';
import type { WebSettings } from '../server-settings/web';
import { duration, flag, keys, list, refused, scalar, text } from '../yaml/fields';
import type { Place } from '../yaml/place';
import { readServer, serverKeys, type ServerKind } from './server-keys';

const DEFAULT_PORT = 8080;
const MINUTE = 60_000_000;
const HOUR = 60 * MINUTE;

const hostName = scalar('a name with no scheme, port or *, such as press.plant.example', (written) => {
  const name = /[/:\\?#]/.test(written) ? '' : domainToASCII(written).replace(/\.$/, '');
  return isIP(written) ? written : /^[\w-]+(\.[\w-]+)*$/.test(name) ? name : undefined;
});
const byOperators = refused('on the web, an operator may change anything and nobody else may. See rungate passwd.');

const schema = keys({
  ...serverKeys,
  write: byOperators.optional(),
  remote_control: byOperators.optional(),
  allowed_hosts: list(hostName).optional(),
  behind_proxy: flag.optional(),
  session_timeout: duration({ minUs: MINUTE, maxUs: 720 * HOUR, stepUs: 1_000_000 }).optional(),
  tls: keys({ cert: text('the path of a PEM file'), key: text('the path of a PEM file') }).optional(),
});

function checkTls(files: TlsFiles, dir: string, place: Place, diagnostics: Diagnostics): void {
  const { loadTls, TlsError } = createRequire(__filename)(
    '../../files/tls-files',
  ) as typeof import('../../files/tls-files');
  const warn = (code: 'insecure' | 'unreadable-file', { span, path }: Place, message: string): void =>
    diagnostics.warn(code, span, `${path}: ${message}`);
  try {
    const { warning } = loadTls(files);
    if (warning) warn('insecure', place.at('cert'), warning);
  } catch (error) {
    if (!(error instanceof TlsError)) throw error;
    // A project is often checked by another user than the service's, or on another machine than its Pi.
    const isOutOfReach =
      error.code === 'EACCES' || (error.code === 'ENOENT' && !files[error.file].startsWith(`${dir}/`));
    if (isOutOfReach) warn('unreadable-file', place.at(error.file), `${error.message} The gateway needs it to start.`);
    else place.at(error.file).report(diagnostics, 'invalid-value', error.message);
  }
}

export const webServerKind: ServerKind<z.output<typeof schema>, WebSettings> = {
  schema,
  read(section, context) {
    const { value, place } = section;
    const { diagnostics, settings } = context;
    const { host, port, allow, maxConnections, idleMs } = readServer(section, context, DEFAULT_PORT);
    const tls = value.tls && { cert: resolve(settings.dir, value.tls.cert), key: resolve(settings.dir, value.tls.key) };
    if (tls) checkTls(tls, settings.dir, place.at('tls'), diagnostics);
    else if (!isLoopback(host) && !place.has('tls'))
      diagnostics.warn(
        'insecure',
        place.at('host').span,
        `${place.path}: passwords and logins will cross the network unencrypted. Add tls: {cert: FILE, key: FILE}.`,
      );
    return {
      host,
      port,
      allow,
      maxConnections,
      idleMs,
      isDefaultPort: value.port === undefined,
      allowedHosts: value.allowed_hosts?.filter((each) => each !== undefined) ?? [],
      behindProxy: value.behind_proxy ?? false,
      sessionMs: (value.session_timeout ?? 12 * HOUR) / 1000,
      tls,
    };
  },
};
