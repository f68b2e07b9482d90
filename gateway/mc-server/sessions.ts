import type { Run } from '../common/runs';
import type { ListenSettings } from '../project/server-settings/common';
import type { Peer } from '../servers/protocol';

export interface Session {
  isUnlocked?: boolean;
  /** By `Devices.name`. */
  monitors?: Map<string | undefined, readonly Run[]>;
}

export const senderOf = ({ address, port }: Peer): string => `${address} ${port}`;

/** What is remembered of a client: over TCP while it is connected, and over UDP until its address and port fall idle. */
export class Sessions {
  private readonly connections = new WeakMap<Peer, Session>();
  /** The one that has been silent longest comes first. */
  private readonly senders = new Map<string, { readonly session: Session; readonly heardAt: number }>();

  constructor(private readonly limits: Pick<ListenSettings, 'maxConnections' | 'idleMs'>) {}

  find(peer: Peer): Session | undefined {
    if (peer.transport === 'tcp') return this.connections.get(peer);
    const key = senderOf(peer);
    const known = this.senders.get(key);
    this.senders.delete(key);
    if (!known || performance.now() - known.heardAt > this.limits.idleMs) return undefined;
    this.senders.set(key, { session: known.session, heardAt: performance.now() });
    return known.session;
  }

  open(peer: Peer): Session {
    const session = this.find(peer) ?? {};
    if (peer.transport === 'tcp') this.connections.set(peer, session);
    else this.senders.set(senderOf(peer), { session, heardAt: performance.now() });
    if (this.senders.size > this.limits.maxConnections) this.senders.delete(this.senders.keys().next().value as string);
    return session;
  }
}
