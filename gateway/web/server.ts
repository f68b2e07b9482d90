import { createServer, type ServerOptions } from 'node:http';
import { createServer as createTlsServer, Server as TlsServer } from 'node:https';
import { isIPv6, type Socket } from 'node:net';
import { join } from 'node:path';
import { reasonOf } from '../../drivers/errors';
import { isLoopback, networkOf } from '../common/addresses';
import { CommandError } from '../common/command-error';
import { loadTls, TlsError, type TlsFiles, type TlsIdentity } from '../files/tls-files';
import type { Gateway } from '../interface/gateway';
import type { WebSettings } from '../project/server-settings/web';
import { listenOn, plainAddress } from '../servers/listen';
import type { Listener } from '../servers/protocol';
import { Accounts } from './access/accounts';
import { ACCOUNTS_NAME } from './access/accounts-file';
import { Gatekeeper } from './access/gatekeeper';
import { Api } from './api/api';
import { send } from './http';
import { LiveSockets } from './live-sockets';
import { PageFiles } from './page-files';
import { Router } from './router';
import { ROUTES } from './routes';
import { TOPICS } from './topics';

/** For a TLS handshake, and then for all of a request. */
const REQUEST_MS = 10_000;
/** Requests that one connection has sent ahead of their answers. */
const MOST_PIPELINED = 16;
/** One other machine gets this share of the connections, but no fewer than a browser opens. */
const SHARE = { of: 1 / 4, least: 8 };

export interface WebOptions {
  /** Where operators.json is. */
  readonly accountsDir: string;
  readonly pageDir?: string;
  readonly api?: Api;
  readonly addressOf?: (socket: Socket) => string;
  /** A steady clock, in ms. */
  readonly now?: () => number;
  readonly requestMs?: number;
}

export interface WebServer extends Listener {
  /** For a browser on this machine. It ends in a slash. */
  readonly url: string;
  /** An address that logs in once. */
  newLink(): string;
}

function identityIn(files: TlsFiles): TlsIdentity {
  try {
    return loadTls(files);
  } catch (error) {
    throw error instanceof TlsError ? new CommandError(`servers.web.tls.${error.file}: ${error.message}`) : error;
  }
}

function urlOf({ host, tls }: WebSettings, port: number): string {
  const name = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '::1' : host;
  return `${tls ? 'https' : 'http'}://${isIPv6(name) ? `[${name}]` : name}:${port}/`;
}

/** Throws a `CommandError` that says why, if it cannot start. */
export async function startWebServer(gateway: Gateway, settings: WebSettings, options: WebOptions): Promise<WebServer> {
  const { tls } = settings;
  const {
    pageDir = join(__dirname, '../../page'),
    addressOf = (socket) => plainAddress(socket.remoteAddress ?? ''),
    now = () => performance.now(),
    requestMs = REQUEST_MS,
  } = options;
  const limits: ServerOptions = {
    headersTimeout: requestMs,
    requestTimeout: requestMs,
    connectionsCheckingInterval: requestMs / 10,
    noDelay: true,
  };
  const server = tls
    ? createTlsServer({ ...limits, ...identityIn(tls), handshakeTimeout: requestMs })
    : createServer(limits);
  server.timeout = settings.idleMs;

  const api = options.api ?? new Api(gateway, ROUTES, TOPICS);
  const accounts = new Accounts(join(options.accountsDir, ACCOUNTS_NAME), gateway.log);
  const gatekeeper = new Gatekeeper(accounts, settings.sessionMs, now);
  const sockets = new LiveSockets(api, gatekeeper);
  const router = new Router(settings, api, gatekeeper, sockets, new PageFiles(pageDir), addressOf);

  const unanswered = new WeakMap<Socket, number>();
  server.on('request', (request, response) => {
    const { socket } = request;
    const count = (change: number): unknown => unanswered.set(socket, (unanswered.get(socket) ?? 0) + change);
    if (unanswered.get(socket) === MOST_PIPELINED) return void socket.destroy();
    count(1);
    response.on('close', () => count(-1));
    router
      .answer(request)
      .then((reply) => send(response, reply))
      .catch((error: unknown) => {
        gateway.log.error({ err: error }, 'a web reply could not be sent');
        socket.destroy();
      });
  });
  server.on('upgrade', (request, socket, head) => {
    socket.on('error', () => {});
    void router.upgrade(request, socket, head);
  });

  const renewCertificate = (): void => {
    try {
      if (tls && server instanceof TlsServer) server.setSecureContext(identityIn(tls));
    } catch (error) {
      gateway.log.error(`${reasonOf(error)} The certificate stays as it was.`);
    }
  };
  const release = (): void => {
    gateway.events.off('reload', renewCertificate);
    sockets.close();
    api.close();
  };
  gateway.events.on('reload', renewCertificate);
  const most = Math.max(SHARE.least, Math.floor(settings.maxConnections * SHARE.of));
  const listener = await listenOn(server, settings, { name: 'web', key: 'servers.web' }, gateway, {
    orAnyPort: settings.isDefaultPort && gateway.status().simulated,
    shareOf: (socket) => (isLoopback(addressOf(socket)) ? undefined : { holder: networkOf(addressOf(socket)), most }),
  }).catch((error: unknown) => {
    release();
    throw error;
  });

  await accounts.refresh();
  const url = urlOf(settings, listener.port);
  return {
    port: listener.port,
    url,
    newLink: () => `${url}#/login?token=${gatekeeper.newLink()}`,
    close() {
      release();
      return listener.close();
    },
  };
}
