import { isIPv6 } from 'node:net';
import type { PeerSettings, PeerStatus } from '../interface/peer';

export function firstStatus({ name, host, port }: PeerSettings, state: 'connecting' | 'simulated'): PeerStatus {
  const address = `mc://${isIPv6(host) ? `[${host}]` : host}:${port}`;
  const online = state === 'simulated';
  return { name, online, state, address, requests: 0, errors: 0, losses: 0, roundTripUs: null, lastFault: null };
}
