import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, confirmAction, DeviceLink, Icon } from '../components';
import { formatTime, plural } from '../format';
import { change, mayChange, useStatus } from '../live';

const levelOf = (value: number): string => (value ? 'ON' : 'OFF');

/** Takes names, not "all", so that a force made while the question was open is not released unseen. */
async function release(names: readonly string[]): Promise<void> {
  const question = {
    title: `Release ${names.length === 1 ? names[0] : plural(names.length, 'force')}?`,
    text: 'Outputs follow the program again at once, and inputs their wiring. The machine may move.',
    action: 'Release',
  };
  if (mayChange() && (await confirmAction(question))) await change('unforce', { names });
}

export function ForcesBanner(): VNode | null {
  const forces = useStatus()?.forces ?? [];
  const [isOpen, setOpen] = useState(false);
  if (forces.length === 0) return null;
  return (
    <section class="forces-banner" aria-label="Forces">
      <div class="forces-summary">
        <Icon name="lock" />
        <p class="grow clip" role="status">
          <strong>{plural(forces.length, 'point')} forced</strong>{' '}
          <span class="mono">{forces.map(({ device, value }) => `${device} ${levelOf(value)}`).join(', ')}</span>
        </p>
        <Button
          kind="quiet"
          icon={isOpen ? 'up' : 'down'}
          label={isOpen ? 'Hide the list' : 'Show the list'}
          onClick={() => setOpen(!isOpen)}
        />
        <Button onClick={() => release(forces.map(({ device }) => device))}>Release all</Button>
      </div>
      {isOpen && (
        <ul class="forces-list">
          {forces.map(({ device, value, comment, labels, source, since }) => (
            <li key={device}>
              <DeviceLink name={device} />
              <strong>{levelOf(value)}</strong>
              <span class="grow">
                {comment ?? labels[0]}{' '}
                <span class="muted small">
                  by {source}, {formatTime(since)}
                </span>
              </span>
              <Button label={`Release ${device}`} onClick={() => release([device])}>
                Release
              </Button>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
