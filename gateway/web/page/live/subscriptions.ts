import type { ClientMessage, ServerMessage } from '../../api/types';

export interface Listener {
  update(data: unknown): void;
  fail(message: string): void;
}

interface Subscription {
  readonly topic: string;
  readonly params: unknown;
  readonly listener: Listener;
}

/** What the page wants to hear of. It outlives each socket. */
export class Subscriptions {
  private readonly wanted = new Map<number, Subscription>();
  /** Those whose data is from an earlier socket. */
  private readonly unanswered = new Set<number>();
  private send: ((message: ClientMessage) => void) | undefined;
  private lastId = 0;

  get areCurrent(): boolean {
    return this.unanswered.size === 0;
  }

  /** Gives the function that ends it. */
  add(topic: string, params: unknown, listener: Listener): () => void {
    const id = ++this.lastId;
    this.wanted.set(id, { topic, params, listener });
    this.send?.({ type: 'subscribe', id, topic, params });
    return () => {
      this.wanted.delete(id);
      this.unanswered.delete(id);
      this.send?.({ type: 'unsubscribe', id });
    };
  }

  attach(send: (message: ClientMessage) => void): void {
    this.send = send;
    for (const [id, { topic, params }] of this.wanted) {
      this.unanswered.add(id);
      send({ type: 'subscribe', id, topic, params });
    }
  }

  detach(): void {
    this.send = undefined;
  }

  receive(message: Exclude<ServerMessage, { type: 'heartbeat' }>): void {
    if (message.id === null) return;
    this.unanswered.delete(message.id);
    const listener = this.wanted.get(message.id)?.listener;
    if (message.type === 'update') listener?.update(message.data);
    else listener?.fail(message.error.message);
  }

  /** Old data must not stay on show beside new. */
  giveUpWaiting(): void {
    for (const id of this.unanswered) this.wanted.get(id)?.listener.fail('waiting for the gateway');
    this.unanswered.clear();
  }
}
