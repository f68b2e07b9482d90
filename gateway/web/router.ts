// Every request passes here: Host and Origin first, then the credential, and only then its body.
import type { IncomingMessage } from 'node:http';
import type { Socket } from 'node:net';
import type { Duplex } from 'node:stream';
import { z } from 'zod';
import type { WebSettings } from '../project/server-settings/web';
import { demand, sourceOf, type Gatekeeper, type Pass } from './access/gatekeeper';
import { TooSoon } from './access/passwords';
import type { Login } from './access/types';
import { visitorOf, type Visitor } from './access/visitor';
import { LIVE_PATH, type Api } from './api/api';
import { ApiError, errorReply, problemOf } from './api/errors';
import { Reply } from './api/reply';
import { readJson, sendAndClose, withHeaders } from './http';
import type { LiveSockets } from './live-sockets';
import type { PageFiles } from './page-files';

export const MOST_BODY_BYTES = 64 * 1024;
const MOST_LOGIN_BYTES = 4096;
const SESSION_PATH = '/api/v1/session';
const HEALTH_PATH = '/healthz';

const login: z.ZodType<Login> = z.union([
  z.strictObject({ name: z.string(), password: z.string() }),
  z.strictObject({ token: z.string() }),
]);

/** A browser sends a host's cookies to all of its ports, so two gateways on one machine need two names. */
const cookieName = ({ socket }: IncomingMessage): string => `rungate-${socket.localPort}`;

function cookiesOf(request: IncomingMessage): string[] {
  const start = `${cookieName(request)}=`;
  const all = request.headers.cookie?.split(';').map((each) => each.trim()) ?? [];
  return all.filter((each) => each.startsWith(start)).map((each) => each.slice(start.length));
}

function targetOf({ url = '' }: IncomingMessage): { path: string; query: URLSearchParams } {
  const [path, ...rest] = url.split('?');
  return { path, query: new URLSearchParams(rest.join('?')) };
}

export class Router {
  constructor(
    private readonly settings: WebSettings,
    private readonly api: Api,
    private readonly gatekeeper: Gatekeeper,
    private readonly sockets: LiveSockets,
    private readonly page: PageFiles,
    private readonly addressOf: (socket: Socket) => string,
  ) {}

  /** Never rejects. */
  answer(request: IncomingMessage): Promise<Reply> {
    return this.guarded(request, (visitor) => this.route(request, visitor));
  }

  async upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    const refusal = await this.guarded(request, async (visitor) => {
      if (targetOf(request).path !== LIVE_PATH)
        throw new ApiError('bad-request', `only ${LIVE_PATH} takes an Upgrade header`);
      const pass = await this.identify(request, visitor);
      demand(visitor, pass, false);
      this.sockets.accept(request, socket, head, sourceOf(visitor.address, pass), pass);
    });
    if (refusal) sendAndClose(socket, refusal);
  }

  private async guarded<Result>(
    request: IncomingMessage,
    work: (visitor: Visitor) => Promise<Result>,
  ): Promise<Result | Reply> {
    let address = this.addressOf(request.socket);
    try {
      const visitor = visitorOf(address, request.headers, this.settings);
      address = visitor.address;
      return await work(visitor);
    } catch (error) {
      const { log, audit } = this.api.gateway;
      const problem = problemOf(error, log);
      const source = sourceOf(address);
      const asked = `${request.method} ${targetOf(request).path.slice(0, 80)}`;
      if (problem.code !== 'not-found')
        audit.refusals.record(source, () => `${source} was refused ${asked}: ${problem.message}`);
      return withHeaders(errorReply(problem), error instanceof TooSoon ? { 'Retry-After': `${error.seconds}` } : {});
    }
  }

  private identify(request: IncomingMessage, visitor: Visitor): Promise<Pass | undefined> {
    return this.gatekeeper.identify(visitor, cookiesOf(request), request.headers);
  }

  private async route(request: IncomingMessage, visitor: Visitor): Promise<Reply> {
    const { method = '', headers } = request;
    const { path, query } = targetOf(request);
    if (path === SESSION_PATH) return this.session(request, visitor);
    if (path === LIVE_PATH) throw new ApiError('bad-request', 'this is a WebSocket');
    const match = this.api.find(method, path);
    if (!match) {
      const isPage = (method === 'GET' || method === 'HEAD') && !path.startsWith('/api/');
      const file = isPage && (await this.page.find(path, headers));
      if (file) return file;
      throw new ApiError('not-found', 'there is nothing at this path');
    }

    const pass = await this.identify(request, visitor);
    const source = sourceOf(visitor.address, pass);
    if (path === HEALTH_PATH && !pass && !visitor.isLocal) {
      const { status } = await this.api.answer(match, { query, body: undefined, source });
      return Reply.json({ healthy: status === 200 }, status);
    }
    demand(visitor, pass, match.route.changes);
    const body = method === 'POST' ? await readJson(request, MOST_BODY_BYTES) : undefined;
    return this.api.answer(match, { query, body, source });
  }

  private async session(request: IncomingMessage, visitor: Visitor): Promise<Reply> {
    const { gatekeeper } = this;
    const { method } = request;
    if (method === 'GET' || method === 'HEAD') {
      const [pass] = await Promise.all([this.identify(request, visitor), gatekeeper.accounts.refresh()]);
      return Reply.json(gatekeeper.describe(visitor, pass));
    }
    if (method !== 'POST' && method !== 'DELETE')
      throw new ApiError('method-not-allowed', 'this takes GET, POST or DELETE');

    const fresh = method === 'POST' ? await this.logIn(request, visitor) : undefined;
    const old = await gatekeeper.identify(visitor, cookiesOf(request), {});
    if (old) {
      gatekeeper.logOut(old);
      this.record(visitor, old, 'logged out');
      await this.sockets.review();
    }
    if (fresh) this.record(visitor, fresh.pass, 'logged in');
    const cookie = [
      `${cookieName(request)}=${fresh?.cookie ?? ''}`,
      `Max-Age=${fresh ? Math.ceil(this.settings.sessionMs / 1000) : 0}`,
      'Path=/; HttpOnly; SameSite=Strict',
      ...(visitor.isSecure ? ['Secure'] : []),
    ];
    return withHeaders(Reply.json(gatekeeper.describe(visitor, fresh?.pass)), { 'Set-Cookie': cookie.join('; ') });
  }

  private async logIn(request: IncomingMessage, visitor: Visitor): ReturnType<Gatekeeper['logIn']> {
    const { data } = login.safeParse(await readJson(request, MOST_LOGIN_BYTES));
    if (!data) throw new ApiError('bad-request', 'send a name and a password, or a token');
    return this.gatekeeper.logIn(data, visitor);
  }

  private record({ address }: Visitor, pass: Pass, what: string): void {
    const source = sourceOf(address, pass);
    this.api.gateway.audit.logins.record(source, () => `${source} ${what}`);
  }
}
