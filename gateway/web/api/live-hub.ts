import type { ApiContext, Topic } from './contract';
import { LiveClient, type LivePeer } from './live-client';
import { Pacer } from './pacer';
import type { Heartbeat } from './types';

export const UPDATE_MS = 200;
export const HEARTBEAT_MS = 1000;

/** Updates all clients in the same turn, so that they share their reads. With no client it does nothing. */
export class LiveHub {
  private readonly clients = new Set<LiveClient>();
  private readonly pacer = new Pacer();
  private timers: NodeJS.Timeout[] = [];
  private stall: string | null = null;

  constructor(
    private readonly context: ApiContext,
    private readonly topics: readonly Topic[],
  ) {}

  connect(peer: LivePeer): LiveClient {
    const client = new LiveClient(this.context, this.topics, peer, this.pacer, () => this.leave(client));
    if (this.clients.add(client).size === 1) {
      this.timers = [setInterval(() => this.update(), UPDATE_MS), setInterval(() => this.checkAndBeat(), HEARTBEAT_MS)];
    }
    client.beat(this.heartbeat());
    return client;
  }

  beat(): void {
    if (this.clients.size === 0) return;
    const heartbeat = this.heartbeat();
    for (const client of this.clients) client.beat(heartbeat);
  }

  close(): void {
    for (const client of this.clients) client.close();
  }

  private update(): void {
    for (const client of this.clients) client.update();
    this.pacer.start();
  }

  /** The beat does not wait for the check, which takes seconds when the scan is frozen. */
  private checkAndBeat(): void {
    this.beat();
    void this.context.health.findStall().then((stall) => {
      if (stall === this.stall) return;
      this.stall = stall;
      this.beat();
    });
  }

  private heartbeat(): Heartbeat {
    const { revision } = this.context;
    return { type: 'heartbeat', time: Date.now(), everyMs: HEARTBEAT_MS, revision, stall: this.stall };
  }

  private leave(client: LiveClient): void {
    this.clients.delete(client);
    if (this.clients.size > 0) return;
    this.timers.forEach(clearInterval);
    this.pacer.reset();
  }
}
