import type { Run } from '../common/runs';
import type { ListenSettings } from '../project/server-settings/common';
import type { Client } from '../servers/protocol';

export interface Session {
  isUnlocked?: boolean;
  /** By `Devices.name`. */
  monitors?: Map<string | undefined, readonly Run[]>;
}

export const senderOf = ({ address, port }: Client): string => `${address} ${port}`;

/** What is remembered of a client: over TCP while it is connected, and over UDP until its address and port fall idle. */
export class Sessions {
  private readonly connections = new WeakMap<Client, Session>();
  /** The one that has been silent longest comes first. */
  private readonly senders = new Map<string, { readonly session: Session; readonly heardAt: number }>();

  constructor(private readonly limits: Pick<ListenSettings, 'maxConnections' | 'idleMs'>) {}

  find(client: Client): Session | undefined {
    if (client.transport === 'tcp') return this.connections.get(client);
    const key = senderOf(client);
    const known = this.senders.get(key);
    this.senders.delete(key);
    if (!known || performance.now() - known.heardAt > this.limits.idleMs) return undefined;
    this.senders.set(key, { session: known.session, heardAt: performance.now() });
    return known.session;
  }

  open(client: Client): Session {
    const session = this.find(client) ?? {};
    if (client.transport === 'tcp') this.connections.set(client, session);
    else this.senders.set(senderOf(client), { session, heardAt: performance.now() });
    if (this.senders.size > this.limits.maxConnections) this.senders.delete(this.senders.keys().next().value as string);
    return session;
  }
}
