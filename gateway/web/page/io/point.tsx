import type { VNode } from 'preact';
import type { Named, RackPoint, RackWord, Reading } from '../../api/types';
import { Badge, Bit, DeviceLink } from '../components';
import { formatReading } from '../format';
import { InputControls, WordControls } from './simulation';

export const describe = ({ comment, labels, signal }: Named & { signal?: string }): string =>
  comment ?? labels[0] ?? signal ?? '';

/** Why a value may not be the field's. */
export function Marks({ reading }: { reading: Reading | undefined }): VNode {
  return (
    <>
      {reading?.forced && (
        <Badge tone="forced" icon="lock">
          Forced
        </Badge>
      )}
      {reading?.lost && (
        <Badge tone="danger" icon="offline">
          Lost
        </Badge>
      )}
    </>
  );
}

function Caption({
  point,
  details = [],
}: {
  point: RackPoint | RackWord;
  details?: readonly (string | false | undefined)[];
}): VNode {
  const title = describe(point);
  const rest = [...point.labels, point.signal, ...details].filter((each) => each && each !== title).join(' · ');
  return (
    <div class="grow point-caption">
      <p title={title}>{title}</p>
      <p class="muted small" title={rest}>
        {rest}
      </p>
    </div>
  );
}

export function PointRow({ point, reading }: { point: RackPoint; reading: Reading | undefined }): VNode {
  const { device, terminal, pin, inverted, safe, clickable } = point;
  return (
    <li class="opens-device point" data-device={device}>
      <Bit value={reading?.value} />
      <DeviceLink name={device} />
      <Caption point={point} details={[terminal, pin, inverted && 'inverted', safe === 1 && 'on when safe']} />
      <Marks reading={reading} />
      {clickable && reading && !reading.forced && <InputControls reading={reading} />}
    </li>
  );
}

export function WordRow({ word, reading }: { word: RackWord; reading: Reading | undefined }): VNode {
  return (
    <li class="opens-device point" data-device={word.device}>
      <DeviceLink name={word.name} />
      <Caption point={word} />
      <Marks reading={reading} />
      <strong class="word-value">{formatReading(reading)}</strong>
      {word.clickable && <WordControls name={word.name} />}
    </li>
  );
}
