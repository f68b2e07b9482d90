// The sockets of a server.
import { createSocket, type RemoteInfo } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { CommandError, Exit } from '../common/command-error';
import type { Gateway } from '../interface/gateway';
import { allowing, type ListenSettings } from '../project/server-settings/common';
import { Connection, type Reporter } from './connection';
import type { Listener, Client, Protocol } from './protocol';

type Logs = Pick<Gateway, 'log' | 'audit'>;
type Named = Pick<Protocol, 'name' | 'key'>;

const KEEP_ALIVE_MS = 30_000;
/** Datagrams that wait for their reply, from one address and from all. More are dropped. */
const WAITING = { each: 64, all: 512 };

const CAUSES: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program or server has that port',
  EACCES: 'a port below 1024 needs the CAP_NET_BIND_SERVICE capability',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'no address has that name',
};

/** An IPv4 client of an IPv6 socket is known by its IPv4 address. */
export const plainAddress = (address: string): string => address.replace(/^::ffff:(?=\d+\.)/i, '');

function reporter({ audit }: Logs): Reporter {
  const record = (source: string, what: string): void => audit.refusals.record(source, () => `${source} ${what}`);
  return {
    refused: (source, why) => record(source, `was turned away: ${why}`),
    failed: (source, error) => record(source, `met an internal error: ${(error as Error)?.stack ?? String(error)}`),
  };
}

async function opening(
  transport: 'TCP' | 'UDP',
  { host, port }: ListenSettings,
  { name, key }: Named,
  { log }: Logs,
  open: () => Promise<Listener>,
): Promise<Listener> {
  try {
    const listener = await open();
    log.info(`the ${name} server listens on ${host}, ${transport} port ${listener.port}`);
    return listener;
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    const cause = CAUSES[code] ?? message;
    throw new CommandError(`${key}: cannot listen on ${host}, ${transport} port ${port}: ${cause}.`, Exit.failed);
  }
}

export interface Admission {
  /** When the port is taken, any free one will do. */
  readonly orAnyPort?: boolean;
  /** Whose connection this is, and how many they may have. */
  shareOf?(socket: Socket): { readonly holder: string; readonly most: number } | undefined;
}

/**
 * Opens a server's port. Its own handlers of `connection` see only the clients that the settings admit. Throws a
 * `CommandError` that says why, if it cannot listen.
 */
export function listenOn(
  server: Server,
  settings: ListenSettings,
  named: Named,
  logs: Logs,
  admission: Admission = {},
): Promise<Listener> {
  const isAllowed = allowing(settings);
  const report = reporter(logs);
  const holders = new Map<Socket, string | undefined>();
  const handlers = server.listeners('connection');
  server.removeAllListeners('connection').on('connection', (socket) => {
    const turnAway = (why: string): void => {
      report.refused(`${named.name} client ${address}`, why);
      socket.destroy();
    };
    const address = plainAddress(socket.remoteAddress ?? '');
    socket.on('error', () => {});
    if (address === '') return void socket.destroy();
    if (!isAllowed(address)) return turnAway(`it is not in ${named.key}.allow`);
    if (holders.size >= settings.maxConnections)
      return turnAway(`all ${settings.maxConnections} connections are in use`);
    const share = admission.shareOf?.(socket);
    if (share && [...holders.values()].filter((holder) => holder === share.holder).length >= share.most)
      return turnAway(`it has ${share.most} connections already`);
    holders.set(socket, share?.holder);
    socket.on('close', () => holders.delete(socket));
    for (const handler of handlers) handler.call(server, socket);
  });
  const listen = (port: number): Promise<unknown> => once(server.listen(port, settings.host), 'listening');
  return opening('TCP', settings, named, logs, async () => {
    await listen(settings.port).catch((error: NodeJS.ErrnoException) => {
      if (!admission.orAnyPort || error.code !== 'EADDRINUSE') throw error;
      logs.log.info(`port ${settings.port} is taken, so the ${named.name} server takes another`);
      return listen(0);
    });
    server.on('error', (error) => report.failed(`the ${named.name} server`, error));
    return {
      port: (server.address() as AddressInfo).port,
      close() {
        for (const socket of holders.keys()) socket.destroy();
        return new Promise((closed) => server.close(() => closed()));
      },
    };
  });
}

/** Throws as `listenOn` does. */
export function listenTcp(settings: ListenSettings, protocol: Protocol, logs: Logs): Promise<Listener> {
  const report = reporter(logs);
  const options = { allowHalfOpen: true, noDelay: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS };
  const server = createServer(options, (socket) => {
    new Connection(socket, plainAddress(socket.remoteAddress ?? ''), protocol, settings.idleMs, report);
  });
  return listenOn(server, settings, protocol, logs);
}

/** Each datagram is one frame. Throws as `listenTcp` does. */
export function listenUdp(settings: ListenSettings, protocol: Protocol, logs: Logs): Promise<Listener> {
  const isAllowed = allowing(settings);
  const report = reporter(logs);
  const waiting = new Map<string, number>();
  let allWaiting = 0;

  async function answer(bytes: Buffer, from: RemoteInfo, send: (reply: Uint8Array) => void): Promise<void> {
    const address = plainAddress(from.address);
    const source = `${protocol.name} client ${address}`;
    if (!isAllowed(address)) return report.refused(source, `it is not in ${protocol.key}.allow`);
    const earlier = waiting.get(address) ?? 0;
    if (bytes.length === 0 || earlier >= WAITING.each || allWaiting >= WAITING.all) return;
    const client: Client = { transport: 'udp', address, port: from.port, source, close() {} };
    waiting.set(address, earlier + 1);
    allWaiting++;
    try {
      const isFrame = bytes.length <= protocol.maxFrameBytes && protocol.frameLength(bytes) === bytes.length;
      if (!isFrame) report.refused(source, 'it sent a datagram that is not one frame');
      const reply = isFrame ? await protocol.handle(bytes, client) : protocol.refuse?.(bytes, client);
      if (reply) send(reply);
    } catch (error) {
      report.failed(source, error);
    }
    allWaiting--;
    const left = (waiting.get(address) ?? 1) - 1;
    if (left > 0) waiting.set(address, left);
    else waiting.delete(address);
  }

  return opening('UDP', settings, protocol, logs, async () => {
    const { address, family } = await lookup(settings.host);
    const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
    let isOpen = true;
    socket.on('message', (bytes, from) => {
      void answer(bytes, from, (reply) => void (isOpen && socket.send(reply, from.port, from.address, () => {})));
    });
    await once(socket.bind(settings.port, address), 'listening').catch((error: unknown) => {
      socket.close();
      throw error;
    });
    socket.on('error', (error) => report.failed(`the ${protocol.name} server`, error));
    return {
      port: socket.address().port,
      async close() {
        if (!isOpen) return;
        isOpen = false;
        await new Promise<void>((closed) => socket.close(closed));
      },
    };
  });
}
