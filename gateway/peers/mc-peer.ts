import type {
  CyclicJob,
  Outcome,
  Peer,
  PeerSettings,
  PeerStatus,
  RelayOptions,
  RequestOptions,
} from '../interface/peer';
import { McClient, type Block, type WordsWrite } from '../mc/client';
import { Cycle } from './cycle';
import type { PeerFault } from './fault';
import { Lane } from './lane';
import { firstStatus } from './first-status';

export const LOSS_MS = 1000;
/** A relayed request may wait long for a station further on, which must not hold up the others. */
const RELAY_CONNECTIONS = 3;
const RELAY_LANES = 7;
const IDLE_MS = 2000;
/** The lanes and the cycle keep their own, shorter times. This is what the monitoring timer tells the peer. */
const CLIENT_MS = 60_000;

export interface PeerListener {
  changed(status: PeerStatus): void;
  closed(): void;
}

/** A peer that is really contacted. */
export class McPeer implements Peer {
  readonly name: string;
  readonly isSimulated = false;
  private readonly health: { -readonly [Key in keyof PeerStatus]: PeerStatus[Key] };
  private readonly clients: McClient[] = [];
  private readonly cyclic: Cycle;
  private readonly oneOffs: Lane;
  /** By `RelayOptions.hops`. A connection is made only when it is used. */
  private readonly relays: readonly Lane[];
  /** Why nothing may be sent now. */
  private barred: string | undefined;

  constructor(
    settings: PeerSettings,
    private readonly listener: PeerListener,
  ) {
    const { name, host, port, password, lossMs = LOSS_MS, hasOneConnection } = settings;
    const connection = (idleMs?: number): McClient => {
      if (!hasOneConnection || this.clients.length === 0)
        this.clients.push(new McClient({ host, port, password, idleMs, timeoutMs: Math.max(lossMs, CLIENT_MS) }));
      return this.clients[this.clients.length - 1];
    };
    this.name = name;
    this.health = firstStatus(settings, 'connecting');
    this.cyclic = new Cycle(connection(), lossMs, {
      verdict: (fault) => this.judge(fault),
      ran: (roundTripUs, isTypical) => {
        this.count(roundTripUs !== undefined);
        if (isTypical) this.health.roundTripUs = roundTripUs ?? null;
      },
    });
    this.oneOffs = new Lane([connection(IDLE_MS)]);
    this.relays = Array.from({ length: RELAY_LANES }, () =>
      hasOneConnection ? this.oneOffs : new Lane(Array.from({ length: RELAY_CONNECTIONS }, () => connection(IDLE_MS))),
    );
  }

  status(): PeerStatus {
    return { ...this.health };
  }

  cycle(job: CyclicJob): () => void {
    if (!this.health.online && this.health.state !== 'connecting') job.lost?.(this.status());
    return this.cyclic.add(job);
  }

  read(block: Block, options?: RequestOptions): Promise<Outcome<Buffer>> {
    return this.request((client) => client.readWords(block), options);
  }

  write(write: WordsWrite, options?: RequestOptions): Promise<Outcome> {
    return this.request((client) => client.writeWords(write), options);
  }

  request<Value>(ask: (client: McClient) => Promise<Value>, options?: RequestOptions): Promise<Outcome<Value>> {
    return this.send(this.oneOffs, ask, options);
  }

  relay(frame: Buffer, options?: RelayOptions): Promise<Outcome<Buffer>> {
    return this.send(this.relays[options?.hops ?? 0], (client) => client.relay(frame), options);
  }

  close(): void {
    this.cyclic.close();
    this.bar('the gateway is shutting down');
    for (const client of this.clients) client.close();
    this.listener.closed();
  }

  private async send<Value>(
    lane: Lane,
    ask: (client: McClient) => Promise<Value>,
    options?: RequestOptions,
  ): Promise<Outcome<Value>> {
    if (this.barred !== undefined) return { kind: 'not-sent', why: this.barred };
    const outcome = await lane.send(ask, options);
    if (outcome.kind !== 'not-sent') this.count(outcome.kind === 'done');
    return outcome;
  }

  private count(isDone: boolean): void {
    this.health.requests++;
    if (!isDone) this.health.errors++;
  }

  private bar(why: string): void {
    this.barred = why;
    this.oneOffs.abort(why);
    for (const lane of this.relays) lane.abort(why);
  }

  private judge(fault: PeerFault | undefined): void {
    const { health } = this;
    const state = fault?.state ?? 'online';
    if (fault) health.lastFault = fault.message;
    if (state === health.state) return;
    if (health.online) health.losses++;
    health.state = state;
    health.online = !fault;
    // A CPU that has no shared memory may still have the devices that a request names.
    if (fault && (state !== 'refusing' || fault.pauseMs > 0)) this.bar(`${this.name} is offline: ${fault.message}`);
    else {
      this.barred = undefined;
      this.oneOffs.open();
      for (const lane of this.relays) lane.open();
    }
    const status = this.status();
    if (fault) for (const job of this.cyclic.jobs) job.lost?.(status);
    this.listener.changed(status);
  }
}
