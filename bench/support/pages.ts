// WebSocket clients that subscribe as the monitor's pages do.
import { once } from 'node:events';
import { WebSocket } from 'ws';
import type { ServerMessage } from '../../gateway/web/api/types';

const PATIENCE_MS = 30_000;

export type Subscription = readonly [topic: string, params?: object];

export class OpenPage {
  updates = 0;
  private readonly socket: WebSocket;
  private readonly waiting: Set<number>;
  private problem: string | undefined;

  constructor(port: number, subscriptions: readonly Subscription[]) {
    this.waiting = new Set(subscriptions.keys());
    this.socket = new WebSocket(`ws://127.0.0.1:${port}/api/v1/live`);
    this.socket.on('open', () =>
      subscriptions.forEach(([topic, params], id) =>
        this.socket.send(JSON.stringify({ type: 'subscribe', id, topic, params })),
      ),
    );
    this.socket.on('message', (data: Buffer) => this.take(data.toString()));
    this.socket.on('error', ({ message }) => (this.problem ??= message));
    this.socket.on('close', () => (this.problem ??= 'it was closed'));
  }

  /** Settles once each subscription has had an update, and throws if anything has gone wrong so far. */
  async served(): Promise<void> {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    while (this.waiting.size > 0 && this.problem === undefined) await once(this.socket, 'message', { signal });
    if (this.problem !== undefined) throw new Error(`A page was not served: ${this.problem}`);
  }

  close(): void {
    this.socket.terminate();
  }

  private take(text: string): void {
    const message = JSON.parse(text) as ServerMessage;
    // An error, or a name that has no value.
    if (/"error":["{]/.test(text)) this.problem ??= text;
    if (message.type !== 'update') return;
    this.updates++;
    this.waiting.delete(message.id);
  }
}
