import type { VNode } from 'preact';
import type { JsonValue, Reading } from '../../api/types';
import type { DeviceView, Explanation } from '../../programs/types';
import { Badge, Bit, DeviceLink, Empty, Notice, type Tone } from '../components';
import { useFetched, useTopic, useValues } from '../live';
import { openDevice } from '../navigation';
import { queryOf } from '../programs/links';
import { Controls } from './controls';
import './device.css';
import { formatValue } from './format-value';
import { Uses } from './uses';

const MOST_PARTS = 32;
const TONES: Partial<Record<string, Tone>> = {
  forced: 'forced',
  'not-running': 'warn',
  'module-lost': 'danger',
  'not-scanned': 'warn',
};

/** The names of the first elements or members. */
function partsOf({ name, type = '', value }: Reading): string[] {
  if (typeof value !== 'object') return [];
  const ranges = /^ARRAY\[(.*?)\]/
    .exec(type)?.[1]
    .split(', ')
    .map((range) => range.split('..').map(Number));
  if (!ranges)
    return Object.keys(value)
      .slice(0, MOST_PARTS)
      .map((member) => `${name}.${member}`);
  return (value as readonly JsonValue[]).slice(0, MOST_PARTS).map((_, index) => {
    const subscripts = ranges.toReversed().map(([from, to]) => {
      const subscript = from + (index % (to - from + 1));
      index = Math.floor(index / (to - from + 1));
      return subscript;
    });
    return `${name}[${subscripts.reverse().join(', ')}]`;
  });
}

function Value({ reading }: { reading: Reading }): VNode {
  return reading.type === 'BOOL' ? <Bit value={reading.value} /> : <span class="mono">{formatValue(reading)}</span>;
}

function Parts({ names }: { names: readonly string[] }): VNode | null {
  const readings = useValues(names);
  if (names.length === 0) return null;
  return (
    <div class="device-parts">
      {names.map((name) => (
        <button key={name} type="button" onClick={() => openDevice(name)}>
          <span class="grow clip">{name}</span>
          <Value reading={readings.get(name) ?? { name }} />
        </button>
      ))}
    </div>
  );
}

function Why({ reading, view }: { reading: Reading; view: DeviceView | undefined }): VNode | null {
  const { data } = useTopic<Explanation>('explanation', { name: reading.name });
  if (data?.cause)
    return (
      <Notice tone={TONES[data.cause] ?? 'accent'} icon={data.cause === 'forced' ? 'lock' : undefined}>
        {data.text}
      </Notice>
    );
  const isOutput = reading.type === 'BOOL' && reading.forcible && /^D?Y/.test(reading.device ?? '');
  if (!data || !isOutput || !view?.writers) return null;
  return (
    <Notice>
      The program decides this output. Open {view.writers === 1 ? 'the line' : 'a line'} that writes it to see why.
    </Notice>
  );
}

export function DevicePanel({ name }: { name: string }): VNode {
  const reading = useValues([name]).get(name);
  const { data: view, error } = useFetched<DeviceView>(`device?${queryOf({ name })}`);
  if (!reading) return <Empty>Reading…</Empty>;
  // A value may be too large to read, and still have its places.
  const uses = view
    ? (['write', 'read'] as const).map((access) => <Uses key={access} view={view} access={access} />)
    : undefined;
  if (reading.error)
    return (
      <div class="stack">
        <Notice tone="danger">{reading.error}</Notice>
        {uses}
      </div>
    );
  const { type, comment, pin, module, forced, lost, constant, value } = reading;
  const facts = Object.entries({ Pin: pin, Module: module }).filter(([, fact]) => fact !== undefined);
  return (
    <div class="stack device">
      <Why reading={reading} view={view} />
      <div class="row">
        {typeof value !== 'object' && (
          <output class="device-value" aria-label="Value" aria-live="off">
            <Value reading={reading} />
          </output>
        )}
        <span class="grow" />
        {forced && (
          <Badge tone="forced" icon="lock">
            Forced
          </Badge>
        )}
        {lost && (
          <Badge tone="danger" icon="offline">
            Module lost
          </Badge>
        )}
        {constant && <Badge>Constant</Badge>}
        <Badge>{type}</Badge>
      </div>
      {comment && <p>{comment}</p>}
      <dl class="device-facts">
        {view && view.aliases.length > 0 && (
          <div>
            <dt>Also</dt>
            <dd class="row">
              {view.aliases.map((alias) => (
                <DeviceLink key={alias} name={alias} />
              ))}
            </dd>
          </div>
        )}
        {facts.map(([term, fact]) => (
          <div key={term}>
            <dt>{term}</dt>
            <dd>{fact}</dd>
          </div>
        ))}
      </dl>
      <Parts names={[...partsOf(reading), ...(view?.parts ?? [])]} />
      {uses?.[0] ?? (error ? <Notice tone="danger">{error}</Notice> : <Empty>Finding where it is used…</Empty>)}
      {(uses || error) && <Controls reading={reading} isWritten={Boolean(view?.writers)} />}
      {uses?.[1]}
    </div>
  );
}
