import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { RackModule, RackPoint, RackView, RackWord } from '../../api/types';
import type { PlantInputsView } from '../../plant/types';
import { Button, Card, Empty, Notice } from '../components';
import { useFetched, useStatus, useTopic, useValues } from '../live';
import type { PageProps } from '../navigation';
import { HealthBadge, Rejoin, trafficOf } from './health';
import './io.css';
import { Peers } from './peers';
import { PointRow, WordRow } from './point';
import { Rack } from './rack';
import { SimulationNotice, Taken } from './simulation';
import { slotsOf } from './slots';

const PAGE_ROWS = 64;
const ON_LOSS = { clear: 'its inputs read 0', hold: 'its inputs hold', stop: 'the CPU stops' };

/** What an analog module or a counter measures or drives, as against its settings. */
const isChannelValue = ({ signal = '' }: RackWord): boolean => /^CH\d+ (value|present)$/.test(signal);

function ModuleFacts({ module: { name, bus, onLoss, kind } }: { module: RackModule }): VNode {
  const health = useStatus()?.modules.find((each) => each.name === name);
  return (
    <section class="card module-facts" aria-label="Bus">
      <strong>{name}</strong>
      {health && (
        <>
          <HealthBadge health={health} />
          <Rejoin health={health} />
        </>
      )}
      {bus && (
        <span>
          Unit {bus.unit} on {bus.name}{' '}
          <span class="muted">
            ({bus.type}, {bus.link})
          </span>
        </span>
      )}
      <span class="grow muted">{health && trafficOf(health)}</span>
      {kind !== 'local' && <span class="muted">If it is lost, {ON_LOSS[onLoss]}.</span>}
    </section>
  );
}

function List({ title, rows }: { title: string; rows: readonly (RackPoint | RackWord)[] }): VNode | null {
  const [wanted, setFirst] = useState(0);
  const first = wanted < rows.length ? wanted : 0;
  const shown = rows.slice(first, first + PAGE_ROWS);
  const readings = useValues(shown.map((row) => ('name' in row ? row.name : row.device)));
  if (rows.length === 0) return null;
  const pager = rows.length > PAGE_ROWS && (
    <>
      <span class="muted small">
        {first + 1}–{first + shown.length} of {rows.length}
      </span>
      <Button icon="left" label="Earlier" disabled={first === 0} onClick={() => setFirst(first - PAGE_ROWS)} />
      <Button
        icon="right"
        label="Later"
        disabled={first + PAGE_ROWS >= rows.length}
        onClick={() => setFirst(first + PAGE_ROWS)}
      />
    </>
  );
  return (
    <Card title={title} actions={pager} flush>
      <ul class="rows">
        {shown.map((row) =>
          'name' in row ? (
            <WordRow key={row.name} word={row} reading={readings.get(row.name)} />
          ) : (
            <PointRow key={row.device} point={row} reading={readings.get(row.device)} />
          ),
        )}
      </ul>
    </Card>
  );
}

export function IoPage({ route }: PageProps): VNode {
  const { data: rack, error } = useFetched<RackView>('rack');
  const taken = useTopic<PlantInputsView>(rack?.simulated ? 'plant' : null).data?.taken ?? null;
  const slots = useMemo(() => (rack ? slotsOf(rack) : []), [rack]);
  if (error !== undefined)
    return (
      <div class="page">
        <Notice tone="danger">{error}</Notice>
      </div>
    );
  if (slots.length === 0)
    return (
      <div class="page io">
        <Peers />
        <Empty>{rack ? 'The project has no pins and no modules.' : 'Loading…'}</Empty>
      </div>
    );
  const slot = slots.find(({ key }) => key === route.path[0]) ?? slots[0];
  return (
    <div class="page io">
      <Peers />
      <Rack slots={slots} chosen={slot} />
      {slot.module && <ModuleFacts module={slot.module} />}
      <Taken.Provider value={taken}>
        <div key={slot.key} class="io-lists">
          <List title="Channel values" rows={slot.buffer.filter(isChannelValue)} />
          <List title="Inputs" rows={slot.points.filter(({ direction }) => direction === 'input')} />
          <List title="Outputs" rows={slot.points.filter(({ direction }) => direction === 'output')} />
          <List
            title={slot.module?.station ? 'Registers' : 'Buffer memory'}
            rows={slot.buffer.filter((word) => !isChannelValue(word))}
          />
        </div>
        {rack?.simulated && <SimulationNotice />}
      </Taken.Provider>
    </div>
  );
}
