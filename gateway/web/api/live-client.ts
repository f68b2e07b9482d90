import { z } from 'zod';
import type { ApiContext, Feed, Topic } from './contract';
import { ApiError, checked, problemOf } from './errors';
import { SLICE, type Job, type Pacer } from './pacer';
import type { ClientMessage, Heartbeat, ServerMessage } from './types';

export const MOST_SUBSCRIPTIONS = 32;
/** A client with more than this unsent gets no updates. */
export const BEHIND_BYTES = 256 * 1024;
/** It is dropped after this many updates in a row were skipped, or at once with `FULL_BYTES` unsent. */
export const MOST_SKIPPED = 50;
const FULL_BYTES = 8 * 1024 * 1024;
/** Data that has not come after this many updates is said to be late, since heartbeats would vouch for the old. */
export const LATE_UPDATES = 8;
const LATE = new ApiError('unavailable', 'the gateway is slow to read these values, so they are not known');
/** What a first update is taken to cost: so much for each character of the request, and at least `least`. */
const GUESS = { perCharacter: 10, least: SLICE / 8 };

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
  /** The length of its last update. */
  cost: number;
  /** The update that waits or is being made, and for how many it has been awaited. */
  job?: Job;
  awaited: number;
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
  /** Updates that are being made, those of ended subscriptions too. */
  private running = 0;
  private isClosed = false;

  constructor(
    private readonly context: ApiContext,
    private readonly topics: readonly Topic[],
    private readonly peer: LivePeer,
    private readonly pacer: Pacer,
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
      if (message.type === 'subscribe') this.subscribe(message.id, message.topic, message.params, text.length);
    } catch (error) {
      this.send(encode({ type: 'error', id, error: problemOf(error, this.context.gateway.log), ended: true }));
    }
  }

  /** Gives its jobs to the pacer, which the caller starts. */
  update(): void {
    this.skipped = this.isBehind() ? this.skipped + 1 : 0;
    if (this.skipped > MOST_SKIPPED) this.drop();
    else if (this.skipped === 0) this.subscriptions.forEach((each, id) => this.renew(id, each));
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

  private subscribe(id: number, name: string, params: unknown, length: number): void {
    const topic = this.topics.find((each) => each.name === name);
    if (!topic) throw new ApiError('not-found', `the topics are ${this.topics.map((each) => each.name).join(', ')}`);
    if (topic.changes && !this.peer.isOperator) throw new ApiError('unauthorized', `${name} needs an operator`);
    if (this.subscriptions.size >= MOST_SUBSCRIPTIONS)
      throw new ApiError('too-many', `a connection can have ${MOST_SUBSCRIPTIONS} subscriptions`);
    const cost = Math.max(length * GUESS.perCharacter, GUESS.least);
    const subscription = { topic, feed: topic.open(this.context, params), cost, awaited: 0 };
    this.subscriptions.set(id, subscription);
    if (this.isBehind()) return;
    this.renew(id, subscription);
    this.pacer.start();
  }

  private unsubscribe(id: number): void {
    const subscription = this.subscriptions.get(id);
    this.subscriptions.delete(id);
    if (subscription?.job) this.pacer.remove(subscription.job);
    subscription?.feed.close?.();
  }

  private renew(id: number, subscription: Subscription): void {
    if (!subscription.job && this.running < 2 * MOST_SUBSCRIPTIONS) {
      // Clients that ask for little go first, so one that asks for too much delays only its like.
      const rank = [...this.subscriptions.values()].reduce((sum, { cost }) => sum + cost, 0);
      subscription.job = { cost: subscription.cost, rank, run: () => this.run(id, subscription) };
      this.pacer.add(subscription.job);
    } else if (++subscription.awaited === LATE_UPDATES) {
      subscription.last = encode({ type: 'error', id, error: problemOf(LATE, this.context.gateway.log), ended: false });
      this.send(subscription.last);
    }
  }

  private async run(id: number, subscription: Subscription): Promise<number> {
    this.running++;
    await this.publish(id, subscription);
    this.running--;
    subscription.job = undefined;
    subscription.awaited = 0;
    return this.isClosed ? 0 : subscription.cost;
  }

  private async publish(id: number, subscription: Subscription): Promise<void> {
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
    subscription.cost = text?.length ?? subscription.cost;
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
