// Where a request comes from, and whether a browser was led to send it by another site.
import type { IncomingHttpHeaders } from 'node:http';
import { isIP } from 'node:net';
import { hostname } from 'node:os';
import { isLoopback } from '../../common/addresses';
import type { WebSettings } from '../../project/server-settings/web';
import { plainAddress } from '../../servers/listen';
import { ApiError } from '../api/errors';

const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-forwarded-proto', 'x-real-ip', 'via'];
const HOST = /^(?:\[([\da-f:.]+)\]|([\w.-]+?)\.?)(?::\d{1,5})?$/;

export interface Visitor {
  readonly address: string;
  /** On this machine, and not on behalf of another. */
  readonly isLocal: boolean;
  /** The browser uses HTTPS, to us or to a proxy. */
  readonly isSecure: boolean;
}

/** An address cannot be rebound. A name can, so it must be one that is known to be ours. */
function isOurs(name: string, { host, allowedHosts }: WebSettings): boolean {
  const own = hostname().toLowerCase();
  return isIP(name) !== 0 || ['localhost', own, `${own}.local`, host.toLowerCase(), ...allowedHosts].includes(name);
}

/** The last entry is our proxy's own word. Those before it are the client's. */
function forwardedAddress(headers: IncomingHttpHeaders): string | undefined {
  const last = String(headers['x-forwarded-for']).split(',').at(-1)?.trim() ?? '';
  return isIP(last) ? plainAddress(last) : undefined;
}

/** Throws `ApiError` for a Host or an Origin that is not ours. */
export function visitorOf(peer: string, headers: IncomingHttpHeaders, settings: WebSettings): Visitor {
  const host = headers.host?.toLowerCase() ?? '';
  const [, bracketed, name = bracketed] = (HOST.exec(host) ?? []) as (string | undefined)[];
  if (name === undefined) throw new ApiError('bad-request', 'the Host header is missing or not valid');
  if (!isOurs(name, settings))
    throw new ApiError('forbidden', `the name ${name.slice(0, 100)} is not in servers.web.allowed_hosts`);

  const origin = headers.origin?.toLowerCase();
  const isSecure = settings.tls !== undefined || origin?.startsWith('https:') === true;
  const expected = isSecure ? `https://${host.replace(/:443$/, '')}` : `http://${host.replace(/:80$/, '')}`;
  if (origin !== undefined && origin !== expected)
    throw new ApiError('forbidden', 'the request comes from another site, or a proxy has changed its Host header');

  const isProxied = settings.behindProxy || PROXY_HEADERS.some((each) => each in headers);
  const forwarded = settings.behindProxy && isLoopback(peer) ? forwardedAddress(headers) : undefined;
  return { address: forwarded ?? peer, isLocal: isLoopback(peer) && isLoopback(name) && !isProxied, isSecure };
}
