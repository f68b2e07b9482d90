import type { Outcome, RequestOptions } from '../interface/peer';
import type { McClient } from '../mc/client';
import { failureOf } from './fault';

export const REQUEST_MS = 3000;
export const MOST_WAITING = 64;

interface Entry {
  /** Set once it is under way. */
  client?: McClient;
  start(client: McClient): Promise<void>;
  /** Ends it while it still waits. */
  withdraw(why: string): void;
}

/** A bounded queue of requests in front of one or more connections. Each request is tried once. */
export class Lane {
  private readonly waiting: Entry[] = [];
  private readonly busy = new Set<McClient>();
  private isOpen = false;

  constructor(private readonly clients: readonly McClient[]) {}

  /** Until then, requests wait. */
  open(): void {
    this.isOpen = true;
    this.clients.forEach(() => this.advance());
  }

  send<Value>(
    ask: (client: McClient) => Promise<Value>,
    { timeoutMs = REQUEST_MS, signal }: RequestOptions = {},
  ): Promise<Outcome<Value>> {
    if (this.waiting.length >= MOST_WAITING)
      return Promise.resolve({ kind: 'not-sent', why: `${MOST_WAITING} requests are waiting already` });
    return new Promise((resolve) => {
      const end = (outcome: Outcome<Value>): void => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', abort);
        entry.client = undefined;
        resolve(outcome);
      };
      const entry: Entry = {
        start: async (client) => {
          entry.client = client;
          try {
            end({ kind: 'done', value: await ask(client) });
          } catch (error) {
            end(failureOf(error));
          }
        },
        withdraw: (why) => {
          const at = this.waiting.indexOf(entry);
          if (at < 0) return;
          this.waiting.splice(at, 1);
          end({ kind: 'not-sent', why });
        },
      };
      const abort = (): void => entry.withdraw('it was withdrawn');
      const timer = setTimeout(() => {
        entry.withdraw(`its turn did not come within ${timeoutMs / 1000} s`);
        // After a pause of this thread, the reply may be here already.
        setImmediate(() => entry.client?.hangUp(`no reply within ${timeoutMs / 1000} s`));
      }, timeoutMs);
      signal?.addEventListener('abort', abort);
      this.waiting.push(entry);
      if (signal?.aborted) abort();
      this.advance();
    });
  }

  /** Ends what waits as not sent, and what is under way as unknown. */
  abort(why: string): void {
    for (const entry of [...this.waiting]) entry.withdraw(why);
    for (const client of this.clients) client.hangUp(why);
  }

  private advance(): void {
    const client = this.isOpen ? this.clients.find((each) => !this.busy.has(each)) : undefined;
    const entry = client && this.waiting.shift();
    if (!entry) return;
    this.busy.add(client);
    void entry.start(client).then(() => {
      this.busy.delete(client);
      this.advance();
    });
  }
}
