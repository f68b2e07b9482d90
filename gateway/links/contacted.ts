import { isLoopback } from '../common/addresses';
import type { ProjectSettings } from '../project/project-settings';
import type { LinkPeerSettings } from '../project/sections/links/station';

/** The other gateways that are really read. With simulated I/O, the simulated bus stands in for the rest. */
export function contactedStations({ linkPeers }: ProjectSettings, simulated: boolean): LinkPeerSettings[] {
  return linkPeers.filter(({ host }) => !simulated || isLoopback(host));
}
