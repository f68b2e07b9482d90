import type { Gateway } from '../../interface/gateway';
import { loadPassword } from '../../mc/password';
import { openPeer } from '../../peers/open';
import { peerName } from './router';

/** Makes a peer of each of `routing.stations`. Gives what closes them. */
export function openStations(gateway: Gateway): () => void {
  const peers = (gateway.project.routing?.stations ?? [])
    .map((station, at) => ({
      ...station,
      name: peerName(station),
      password: station.password && loadPassword(station.password, `routing.stations[${at}]`),
    }))
    .map((settings) => openPeer(gateway, settings));
  return () => peers.forEach((peer) => peer.close());
}
