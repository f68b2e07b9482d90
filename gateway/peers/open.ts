import { isLoopback } from '../common/addresses';
import type { Gateway } from '../interface/gateway';
import type { Peer, PeerSettings } from '../interface/peer';
import { HealthLog } from './health-log';
import { McPeer } from './mc-peer';
import { StandIn, type Devices } from './stand-in';

export type PeerHost = Pick<Gateway, 'peers' | 'events' | 'log' | 'status'>;

/**
 * The peer shows in `status` until it is closed. With simulated I/O, only one on loopback is contacted, and
 * `simulate` is called for any other.
 */
export function openPeer(gateway: PeerHost, settings: PeerSettings, simulate?: () => Devices): Peer {
  const log = new HealthLog(gateway.log);
  const closed = (): void => {
    remove();
    log.close();
  };
  const changed = (): void => {
    log.tell(peer.status());
    gateway.events.emit('peer', peer.status());
  };
  const isSimulated = gateway.status().simulated && !isLoopback(settings.host);
  const peer = isSimulated ? new StandIn(settings, simulate?.(), closed) : new McPeer(settings, { changed, closed });
  const remove = gateway.peers.add(peer);
  if (isSimulated) changed();
  return peer;
}
