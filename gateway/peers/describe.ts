import type { PeerState, PeerStatus } from '../interface/peer';

const STATES: Readonly<Record<PeerState, string>> = {
  connecting: 'connecting',
  online: 'online',
  lost: 'lost',
  refusing: 'refusing requests',
  wrong: 'the wrong station',
  stalled: 'not scanning',
  simulated: 'simulated',
};

/** Such as `lost: nothing listens on that port`. */
export function describePeer({ state, online, lastFault }: PeerStatus): string {
  return online || lastFault === null ? STATES[state] : `${STATES[state]}: ${lastFault}`;
}
