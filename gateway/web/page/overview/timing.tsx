import type { VNode } from 'preact';
import type { Jitter, StatusView } from '../../api/types';
import { formatCount, formatMicroseconds as time, plural } from '../format';

function Figure({ name, value, children }: { name: string; value: string; children: string }): VNode {
  return (
    <div>
      <dt>{name}</dt>
      <dd>
        <strong>{value}</strong>
        <span>{children}</span>
      </dd>
    </div>
  );
}

const spread = ({ p50Us, maxUs }: Jitter): string => `median ${time(p50Us)}, max ${time(maxUs)}`;

export function Timing({ status: { scan, jitter, realTime } }: { status: StatusView }): VNode {
  return (
    <dl class="card figures">
      <Figure
        name="Scan time, mean"
        value={time(scan.meanUs)}
      >{`max ${time(scan.maxUs)}, watchdog ${time(scan.watchdogUs)}`}</Figure>
      <Figure
        name={scan.periodUs > 0 ? `Scans, one every ${time(scan.periodUs)}` : 'Scans, free-running'}
        value={formatCount(scan.count)}
      >
        {plural(scan.overruns, 'overrun')}
      </Figure>
      <Figure name="Scan jitter, 99%" value={scan.periodUs > 0 ? time(jitter.scan.p99Us) : '–'}>
        {scan.periodUs > 0 ? spread(jitter.scan) : 'only for a constant scan'}
      </Figure>
      <Figure name={`Tick jitter, 99%${realTime ? '' : ' (no real time)'}`} value={time(jitter.tick.p99Us)}>
        {spread(jitter.tick)}
      </Figure>
    </dl>
  );
}
