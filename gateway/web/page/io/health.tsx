import type { VNode } from 'preact';
import type { ModuleHealth } from '../../api/types';
import { Badge, Button, confirmAction } from '../components';
import { formatMicroseconds, plural } from '../format';
import { change, mayChange } from '../live';

async function rejoin(name: string): Promise<void> {
  const question = {
    title: `Let ${name} back in?`,
    text: 'Its outputs follow the program again at once. The machine may move.',
    action: 'Rejoin',
  };
  if (mayChange() && (await confirmAction(question))) await change('rejoin', { module: name });
}

export function HealthBadge({ health }: { health: ModuleHealth }): VNode {
  if (health.stalled)
    return (
      <Badge tone="danger" icon="warning">
        Bus stalled
      </Badge>
    );
  if (health.online)
    return (
      <Badge tone="on" icon="check">
        Online
      </Badge>
    );
  if (!health.awaitsRejoin)
    return (
      <Badge tone="danger" icon="offline">
        Offline
      </Badge>
    );
  return (
    <Badge tone="warn" icon="pause">
      Waiting
    </Badge>
  );
}

export function Rejoin({ health }: { health: ModuleHealth }): VNode | null {
  return health.awaitsRejoin ? <Button onClick={() => rejoin(health.name)}>Rejoin</Button> : null;
}

/** Empty for a module that is not on a real bus. */
export function trafficOf({ requests, errors = 0, roundTripUs, lastFault }: ModuleHealth): string {
  if (requests === undefined) return '';
  return [
    plural(requests, 'request'),
    plural(errors, 'error'),
    roundTripUs && `round trip ${formatMicroseconds(roundTripUs)}`,
    lastFault && `last fault: ${lastFault}`,
  ]
    .filter(Boolean)
    .join(' · ');
}
