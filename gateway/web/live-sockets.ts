import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { WebSocketServer, type WebSocket } from 'ws';
import { Allowance, type Rate } from './access/allowance';
import { mayChange, type Gatekeeper, type Pass } from './access/gatekeeper';
import type { Api } from './api/api';

export const MOST_MESSAGE_BYTES = 64 * 1024;
export const MESSAGES: Rate = { burst: 500, everyMs: 10 };
const Close = { notText: 1003, misuse: 1008, loggedOut: 4401 } as const;
const REVIEW_MS = 1000;
/** A client that has not answered one ping by the next is gone. */
const PING_MS = 20_000;
const CLOSING_MS = 1000;

interface Member {
  readonly pass: Pass | undefined;
  end(code: number, reason: string): void;
}

/** The open WebSockets. Each lasts only as long as the pass that opened it. */
export class LiveSockets {
  private readonly server = new WebSocketServer({ noServer: true, maxPayload: MOST_MESSAGE_BYTES });
  private readonly members = new Set<Member>();
  private readonly timer = setInterval(() => void this.review(), REVIEW_MS).unref();

  constructor(
    private readonly api: Api,
    private readonly gatekeeper: Gatekeeper,
  ) {}

  accept(request: IncomingMessage, socket: Duplex, head: Buffer, source: string, pass: Pass | undefined): void {
    this.server.handleUpgrade(request, socket, head, (webSocket) => this.serve(webSocket, source, pass));
  }

  /** Closes those whose login has ended. */
  async review(): Promise<void> {
    const { gatekeeper, members } = this;
    if (![...members].some(({ pass }) => pass)) return;
    await gatekeeper.accounts.refresh();
    for (const member of members)
      if (member.pass && !gatekeeper.holds(member.pass)) member.end(Close.loggedOut, 'the login has ended');
  }

  close(): void {
    clearInterval(this.timer);
    this.server.close();
  }

  private serve(socket: WebSocket, source: string, pass: Pass | undefined): void {
    const drop = (): void => socket.terminate();
    const client = this.api.connect({
      source,
      isOperator: mayChange(pass),
      unsent: () => socket.bufferedAmount,
      send: (text) => socket.send(text),
      drop,
    });
    let hasAnswered = true;
    let timer = setInterval(() => {
      if (hasAnswered) socket.ping();
      else drop();
      hasAnswered = false;
    }, PING_MS);

    const leave = (): boolean => {
      clearInterval(timer);
      client.close();
      return this.members.delete(member);
    };
    const end = (code: number, reason: string): void => {
      if (!this.members.has(member)) return;
      leave();
      socket.close(code, reason);
      timer = setTimeout(drop, CLOSING_MS);
    };
    const member = { pass, end };
    const refuse = (code: number, why: string): void => {
      if (this.members.has(member))
        this.api.gateway.audit.refusals.record(source, () => `${source} was dropped: ${why}`);
      end(code, why);
    };
    const allowance = new Allowance(MESSAGES);
    const count = (): void =>
      allowance.waitMs(source) > 0 ? refuse(Close.misuse, 'too many messages') : allowance.take(source);

    this.members.add(member);
    socket.on('close', leave).on('ping', count).on('pong', count);
    socket.on('pong', () => (hasAnswered = true));
    // The library has sent its own close code by now.
    socket.on('error', ({ message }) => refuse(Close.misuse, message.slice(0, 100)));
    socket.on('message', (data, isBinary) => {
      count();
      if (isBinary) refuse(Close.notText, 'a message must be text');
      else client.receive((data as Buffer).toString());
    });
  }
}
