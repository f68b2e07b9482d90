// The API as a transport sees it. The transport decides who may view, and who is an operator.
import { randomBytes } from 'node:crypto';
import type { Gateway } from '../../interface/gateway';
import type { ApiContext, ApiRequest, Route, Topic } from './contract';
import { ApiError, errorReply, problemOf } from './errors';
import { Health } from './health';
import type { LiveClient, LivePeer } from './live-client';
import { LiveHub } from './live-hub';
import { Reply } from './reply';
import { SharedReader } from './shared-reader';

export const LIVE_PATH = '/api/v1/live';

export interface Match {
  readonly route: Route;
  readonly params: ApiRequest['params'];
}

function paramsOf({ path }: Route, parts: readonly string[]): Match['params'] | undefined {
  const pattern = path.split('/');
  const fits = (part: string, at: number): boolean => (part.startsWith(':') ? parts[at] !== '' : part === parts[at]);
  if (pattern.length !== parts.length || !pattern.every(fits)) return undefined;
  try {
    return Object.fromEntries(
      pattern.flatMap((part, at) => (part.startsWith(':') ? [[part.slice(1), decodeURIComponent(parts[at])]] : [])),
    );
  } catch {
    throw new ApiError('bad-request', 'the path is not percent-encoded UTF-8');
  }
}

const newRevision = (): string => randomBytes(6).toString('hex');

export class Api implements ApiContext {
  readonly reader: SharedReader;
  readonly health: Health;
  revision = newRevision();
  private readonly hub: LiveHub;

  constructor(
    readonly gateway: Gateway,
    private readonly routes: readonly Route[],
    topics: readonly Topic[],
  ) {
    this.reader = new SharedReader(gateway);
    this.health = new Health(gateway);
    this.hub = new LiveHub(this, topics);
    gateway.events.on('reload', this.reloaded);
  }

  /** Takes the path still encoded, and gives nothing if no route has it. Throws `ApiError` for a wrong method. */
  find(method: string, path: string): Match | undefined {
    const parts = path.split('/');
    const matches = this.routes.flatMap((route) => {
      const params = paramsOf(route, parts);
      return params ? [{ route, params }] : [];
    });
    const match = matches.find(({ route }) => route.method === (method === 'HEAD' ? 'GET' : method));
    if (match || matches.length === 0) return match;
    throw new ApiError('method-not-allowed', `this takes ${matches.map(({ route }) => route.method).join(' or ')}`);
  }

  /** Never rejects. The caller has made sure of an operator if `route.changes`. */
  async answer({ route, params }: Match, request: Omit<ApiRequest, 'params'>): Promise<Reply> {
    try {
      const result = await route.handle(this, { ...request, params });
      return result instanceof Reply ? result : Reply.json(result);
    } catch (error) {
      const { log, audit } = this.gateway;
      const { source } = request;
      const problem = problemOf(error, log);
      if (route.changes)
        audit.refusals.record(source, () => `${source} was refused ${route.path}: ${problem.message.slice(0, 200)}`);
      return errorReply(problem);
    }
  }

  /** For an accepted WebSocket. Pass each of its messages to `receive`, and call `close` when it has gone. */
  connect(peer: LivePeer): Pick<LiveClient, 'receive' | 'close'> {
    return this.hub.connect(peer);
  }

  close(): void {
    this.gateway.events.off('reload', this.reloaded);
    this.hub.close();
  }

  private readonly reloaded = (): void => {
    this.revision = newRevision();
    this.hub.beat();
  };
}
