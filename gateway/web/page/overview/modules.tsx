import type { VNode } from 'preact';
import type { StatusView } from '../../api/types';
import { Card } from '../components';
import { HealthBadge, Rejoin, trafficOf } from '../io/health';

export function Modules({ status: { modules } }: { status: StatusView }): VNode | null {
  if (modules.length === 0) return null;
  return (
    <Card title="Modules" flush>
      <ul class="rows">
        {modules.map((health) => (
          <li key={health.name}>
            <div class="grow">
              <a href={`#/io/${encodeURIComponent(health.name)}`}>{health.name}</a>
              <p class="muted small">{trafficOf(health)}</p>
            </div>
            <HealthBadge health={health} />
            <Rejoin health={health} />
          </li>
        ))}
      </ul>
    </Card>
  );
}
