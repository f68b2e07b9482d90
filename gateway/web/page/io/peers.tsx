import type { VNode } from 'preact';
import type { PeerHealth } from '../../api/types';
import { Badge, Card } from '../components';
import { useStatus } from '../live';
import { trafficOf } from './health';

const LOOKS = {
  online: ['Online', 'on', 'check'],
  simulated: ['Simulated', 'warn', 'check'],
  connecting: ['Connecting', 'warn', 'pause'],
  lost: ['Lost', 'danger', 'offline'],
  refusing: ['Refusing', 'danger', 'warning'],
  wrong: ['Wrong station', 'danger', 'warning'],
  stalled: ['Not scanning', 'danger', 'warning'],
} as const;

function PeerRow({ peer }: { peer: PeerHealth }): VNode {
  const { name, address, online, state, lastFault } = peer;
  const [title, tone, icon] = LOOKS[state];
  return (
    <li data-peer={name}>
      <div class="grow">
        <strong>{name}</strong> <span class="muted">{address}</span>
        {!online && lastFault && <p>Its data is stale: {lastFault}.</p>}
        {state !== 'simulated' && (
          <p class="muted small">{trafficOf({ ...peer, lastFault: online ? lastFault : null })}</p>
        )}
      </div>
      <Badge tone={tone} icon={icon}>
        {title}
      </Badge>
    </li>
  );
}

export function Peers(): VNode | null {
  const peers = useStatus()?.peers ?? [];
  if (peers.length === 0) return null;
  return (
    <Card title="Peers" flush>
      <ul class="rows">
        {peers.map((peer) => (
          <PeerRow key={peer.name} peer={peer} />
        ))}
      </ul>
    </Card>
  );
}
