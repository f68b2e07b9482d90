import type { VNode } from 'preact';
import type { StatusView } from '../../api/types';
import { Empty } from '../components';
import { Peers } from '../io/peers';
import { useStatus } from '../live';
import { Alarms, ErrorHistory } from './alarms';
import { CpuCard } from './cpu-card';
import { Modules } from './modules';
import './overview.css';
import { Signals, Values } from './process';
import { Timing } from './timing';

function WithStatus({ View }: { View: (props: { status: StatusView }) => VNode | null }): VNode | null {
  const status = useStatus();
  return status ? <View status={status} /> : null;
}

function Headline(): VNode {
  const status = useStatus();
  return status ? <CpuCard status={status} /> : <Empty>Waiting for the gateway…</Empty>;
}

export function OverviewPage(): VNode {
  return (
    <div class="page overview">
      <Headline />
      <WithStatus View={Timing} />
      <div class="overview-columns">
        <div>
          <Signals />
          <ErrorHistory />
        </div>
        <div>
          <WithStatus View={Alarms} />
          <Peers />
          <Values />
          <WithStatus View={Modules} />
        </div>
      </div>
    </div>
  );
}
