import type { VNode } from 'preact';
import type { ErrorsView, StatusView } from '../../api/types';
import { Card, DeviceLink, Empty, Icon, Notice } from '../components';
import { formatCount, formatTime, plural } from '../format';
import { useTopic } from '../live';
import { FaultText } from './fault';

export function Alarms({ status }: { status: StatusView }): VNode {
  const { message, annunciators, annunciatorCount, storageAlarm, plantFault, pulseRefusals, lostEdges } = status;
  const unlisted = (annunciatorCount ?? 0) - (annunciators?.length ?? 0);
  const faults = [...(plantFault ? [plantFault] : []), ...pulseRefusals];
  const notices = [
    message !== null && (
      <Notice>
        <span class="muted">User message:</span> {message}
      </Notice>
    ),
    annunciators === null && <Notice tone="warn">The annunciators cannot be read.</Notice>,
    ...(annunciators ?? []).map(({ device, comment, labels }) => (
      <Notice key={device} tone="warn">
        <DeviceLink name={device} /> {comment ?? labels[0] ?? 'Annunciator on'}
      </Notice>
    )),
    unlisted > 0 && <Notice tone="warn">{formatCount(unlisted)} more are on.</Notice>,
    storageAlarm !== null && <Notice tone="danger">State cannot be saved: {storageAlarm}</Notice>,
    ...faults.map((fault) => (
      <Notice tone="warn">
        <FaultText fault={fault} />
      </Notice>
    )),
    lostEdges > 0 && (
      <Notice tone="warn">The kernel dropped {plural(lostEdges, 'input edge')}, so counts may be short.</Notice>
    ),
  ].filter(Boolean);
  return (
    <Card title="Annunciators and messages">
      {notices.length > 0 ? (
        <div class="alarms">{notices}</div>
      ) : (
        <p class="muted">
          <Icon name="check" /> No annunciator is on, and there is no message.
        </p>
      )}
    </Card>
  );
}

export function ErrorHistory(): VNode {
  const { data, error } = useTopic<ErrorsView>('errors');
  return (
    <Card title="Error history" flush>
      {data?.errors.length ? (
        <ol class="history" tabIndex={0}>
          {data.errors.map((fault) => (
            <li>
              <div class="muted small">
                <time dateTime={fault.last}>{formatTime(fault.last)}</time>
                {fault.count > 1 && (
                  <p>
                    {formatCount(fault.count)} times since {formatTime(fault.first)}
                  </p>
                )}
              </div>
              <div class="grow">
                <FaultText fault={fault} />
              </div>
            </li>
          ))}
        </ol>
      ) : (
        <Empty>{error ?? (data ? 'No error has been recorded.' : 'Loading…')}</Empty>
      )}
    </Card>
  );
}
