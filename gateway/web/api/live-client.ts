import { z } from 'zod';
import type { ApiContext, Feed, Topic } from './contract';
import { ApiError, checked, problemOf } from './errors';
import type { ClientMessage, Heartbeat, ServerMessage } from './types';

export const MOST_SUBSCRIPTIONS = 32;
/** A client with more than this unsent gets no updates. */
export const BEHIND_BYTES = 256 * 1024;
/** It is dropped after this many updates in a row were skipped, or at once with `FULL_BYTES` unsent. */
export const MOST_SKIPPED = 50;
const FULL_BYTES = 8 * 1024 * 1024;
/** Between two updates. Later subscriptions wait for their first data until the next, so a flood makes no more reads. */
const MOST_AT_ONCE = 8;

/** One WebSocket. */
export interface LivePeer {
  /** Who it is, for the log. */
  readonly source: string;
  readonly isOperator: boolean;
  /** The bytes that were sent but have not left yet. */
  unsent(): number;
  send(text: string): void;
  /** Ends the connection at once. */
  drop(): void;
}

interface Subscription {
  readonly topic: Topic;
  readonly feed: Feed;
  last?: string;
  isBusy?: boolean;
}

const messageId = z.int();
const clientMessage: z.ZodType<ClientMessage> = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('subscribe'), id: messageId, topic: z.string(), params: z.unknown().optional() }),
  z.strictObject({ type: z.literal('unsubscribe'), id: messageId }),
]);

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new ApiError('bad-request', 'a message must be JSON');
  }
}

/** The subscriptions of one WebSocket. */
export class LiveClient {
  private readonly subscriptions = new Map<number, Subscription>();
  private skipped = 0;
  private answeredAtOnce = 0;
  private isClosed = false;

  constructor(
    private readonly context: ApiContext,
    private readonly topics: readonly Topic[],
    private readonly peer: LivePeer,
    private readonly leave: () => void,
  ) {}

  /** Never throws. */
  receive(text: string): void {
    if (this.isClosed) return;
    let id: number | null = null;
    try {
      const fields = parseJson(text);
      id = messageId.safeParse(Object(fields).id).data ?? null;
      if (id !== null) this.unsubscribe(id);
      const message = checked(clientMessage, fields);
      if (message.type === 'subscribe') this.subscribe(message.id, message.topic, message.params);
    } catch (error) {
      this.send(encode({ type: 'error', id, error: problemOf(error, this.context.gateway.log), ended: true }));
    }
  }

  update(): void {
    this.answeredAtOnce = 0;
    this.skipped = this.isBehind() ? this.skipped + 1 : 0;
    if (this.skipped > MOST_SKIPPED) this.drop();
    else if (this.skipped === 0) this.subscriptions.forEach((each, id) => void this.publish(id, each));
  }

  /** A client that is behind gets none, since its values are not live. */
  beat(heartbeat: Heartbeat): void {
    if (!this.isBehind()) this.send(encode(heartbeat));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    for (const id of this.subscriptions.keys()) this.unsubscribe(id);
    this.leave();
  }

  private subscribe(id: number, name: string, params: unknown): void {
    const topic = this.topics.find((each) => each.name === name);
    if (!topic) throw new ApiError('not-found', `the topics are ${this.topics.map((each) => each.name).join(', ')}`);
    if (topic.changes && !this.peer.isOperator) throw new ApiError('unauthorized', `${name} needs an operator`);
    if (this.subscriptions.size >= MOST_SUBSCRIPTIONS)
      throw new ApiError('too-many', `a connection can have ${MOST_SUBSCRIPTIONS} subscriptions`);
    const subscription = { topic, feed: topic.open(this.context, params) };
    this.subscriptions.set(id, subscription);
    if (this.answeredAtOnce++ < MOST_AT_ONCE && !this.isBehind()) void this.publish(id, subscription);
  }

  private unsubscribe(id: number): void {
    const subscription = this.subscriptions.get(id);
    this.subscriptions.delete(id);
    subscription?.feed.close?.();
  }

  private async publish(id: number, subscription: Subscription): Promise<void> {
    if (subscription.isBusy) return;
    subscription.isBusy = true;
    let text: string | undefined;
    let mayRepeat = false;
    try {
      const data = await subscription.feed.next();
      if (data !== undefined) text = encode({ type: 'update', id, data });
      mayRepeat = subscription.topic.isStream === true;
    } catch (error) {
      const problem = problemOf(error, this.context.gateway.log);
      const ended = problem.code === 'internal';
      text = encode({ type: 'error', id, error: problem, ended });
      // It would fail again, and fill the log.
      if (ended && this.subscriptions.get(id) === subscription) {
        this.unsubscribe(id);
        return this.send(text);
      }
    }
    subscription.isBusy = false;
    if (text === undefined || this.subscriptions.get(id) !== subscription) return;
    if (mayRepeat || text !== subscription.last) this.send(text);
    subscription.last = text;
  }

  private isBehind(): boolean {
    return this.peer.unsent() > BEHIND_BYTES;
  }

  private send(text: string): void {
    if (this.isClosed) return;
    if (this.peer.unsent() > FULL_BYTES) this.drop();
    else this.peer.send(text);
  }

  private drop(): void {
    const { source } = this.peer;
    this.context.gateway.audit.refusals.record(source, () => `${source} was dropped, since it does not keep up`);
    this.close();
    this.peer.drop();
  }
}

const encode = (message: ServerMessage): string => JSON.stringify(message);
