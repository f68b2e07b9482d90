import type { VNode } from 'preact';
import { classes } from '../components';
import { useStatus, useValues } from '../live';
import { HealthBadge } from './health';
import type { Slot } from './slots';

/** With these the lamps of 60 modules fit one subscription. */
const LAMPS_EACH_WAY = 8;

function lampsOf({ points }: Slot): string[][] {
  return ['input', 'output'].map((way) =>
    points
      .filter(({ direction }) => direction === way)
      .slice(0, LAMPS_EACH_WAY)
      .map(({ device }) => device),
  );
}

function Health({ name }: { name: string }): VNode | null {
  const health = useStatus()?.modules.find((each) => each.name === name);
  return health ? <HealthBadge health={health} /> : null;
}

/** The fronts of the modules side by side, as in the cabinet. */
export function Rack({ slots, chosen }: { slots: readonly Slot[]; chosen: Slot }): VNode {
  const readings = useValues(slots.slice(0, 60).flatMap(lampsOf).flat());
  return (
    <nav class="rack" aria-label="Rack">
      {slots.map((slot) => (
        <a
          key={slot.key}
          class="rack-slot"
          href={`#/io/${encodeURIComponent(slot.key)}`}
          aria-current={slot === chosen}
        >
          <span class="rack-title">
            <strong class="grow clip">{slot.title}</strong>
            {slot.module && <Health name={slot.module.name} />}
          </span>
          <span class="muted small clip">{slot.kind}</span>
          {lampsOf(slot).map((devices) => (
            <span class="rack-lamps" aria-hidden="true">
              {devices[0]?.charAt(0)}
              {devices.map(
                (device) =>
                  readings.has(device) && (
                    <i class={classes(readings.get(device)?.value === 1 && 'on')} title={device}>
                      {device.slice(1).slice(-2)}
                    </i>
                  ),
              )}
            </span>
          ))}
        </a>
      ))}
    </nav>
  );
}
