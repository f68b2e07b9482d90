// The machine at a glance: the first points of the rack, and the first words that have names.
import type { VNode } from 'preact';
import type { RackView } from '../../api/types';
import type { NamesView } from '../../names/types';
import { Bit, Card, DeviceLink } from '../components';
import { formatReading } from '../format';
import { describe, Marks } from '../io/point';
import { useFetched, useValues } from '../live';
import { Strip, STRIP_SECONDS, useHistory } from './strip';

const MOST_EACH_WAY = 8;
const MOST_WORDS = 8;

export function Signals(): VNode | null {
  const rack = useFetched<RackView>('rack').data;
  const all = rack
    ? [
        ...rack.gpio,
        ...rack.modules.filter(({ bufferWords }) => bufferWords === 0).flatMap(({ points }) => points),
        ...rack.unwired,
      ]
    : [];
  const points = ['output', 'input'].flatMap((way) =>
    all.filter(({ direction }) => direction === way).slice(0, MOST_EACH_WAY),
  );
  const readings = useValues(points.map(({ device }) => device));
  const history = useHistory(readings);
  if (points.length === 0) return null;
  return (
    <Card
      title="Outputs and inputs"
      flush
      actions={
        <>
          <span class="muted small">
            last {STRIP_SECONDS} s<span class="wide-only">, five samples a second</span>
          </span>
          <a href="#/io">All I/O</a>
        </>
      }
    >
      <ul class="rows signals">
        {points.map((point) => (
          <li key={point.device} class="opens-device">
            <DeviceLink name={point.device} />
            <span class="grow clip">{describe(point)}</span>
            <Marks reading={readings.get(point.device)} />
            <Strip samples={history.get(point.device)} isBit />
            <Bit value={readings.get(point.device)?.value} />
          </li>
        ))}
      </ul>
    </Card>
  );
}

export function Values(): VNode | null {
  const words = useFetched<NamesView>(`names?kind=number&limit=${MOST_WORDS}`).data?.names ?? [];
  const readings = useValues(words.map(({ name }) => name));
  const history = useHistory(readings);
  if (words.length === 0) return null;
  return (
    <Card title="Values" flush actions={<a href="#/watch">Watch</a>}>
      <ul class="rows words">
        {words.map(({ name, comment }) => (
          <li key={name} class="opens-device">
            <span class="grow clip">
              <DeviceLink name={name} /> <span class="muted small">{comment}</span>
            </span>
            <Marks reading={readings.get(name)} />
            <Strip samples={history.get(name)} />
            <strong class="word-value">{formatReading(readings.get(name))}</strong>
          </li>
        ))}
      </ul>
    </Card>
  );
}
