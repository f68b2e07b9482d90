import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Badge, Bit, Button, classes, DeviceLink, Icon } from '../components';
import { FORMATS, valueText, type Format } from './formats';
import { ValueControls } from './value-controls';
import { replaceEntry, type Entry } from './watch-list';

interface FormatProps {
  label: string;
  format: Format;
  choose: (format: Format) => void;
}

export function FormatChoice({ label, format, choose }: FormatProps): VNode {
  return (
    <select aria-label={label} value={format} onChange={({ currentTarget }) => choose(currentTarget.value as Format)}>
      {Object.entries(FORMATS).map(([value, { title }]) => (
        <option key={value} value={value}>
          {title}
        </option>
      ))}
    </select>
  );
}

interface RowProps {
  entry: Entry;
  reading: Reading;
  /** The first row of an entry has the controls for all of it. */
  isFirst: boolean;
  rows: number;
}

export function WatchRow({ entry, reading, isFirst, rows }: RowProps): VNode {
  const [refusal, setRefusal] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const { name, value, type, device, comment, error } = reading;
  const problem = error ?? refusal;
  const isPlottable = type !== undefined && typeof value !== 'object' && !type.startsWith('STRING');
  const whole = rows > 1 ? `the ${rows} from ${entry.name}` : entry.name;
  return (
    <li
      class={classes('watch-row', isFirst && 'first', isOpen && 'open', reading.forced && 'forced')}
      aria-label={name}
    >
      <div class="watch-name">
        {error === undefined ? <DeviceLink name={name} /> : <strong class="mono">{name}</strong>}
        {device !== undefined && !name.toUpperCase().startsWith(device) && <span class="mono muted">{device}</span>}
        <div class="small muted">{[type, comment].filter(Boolean).join(' · ')}</div>
      </div>
      <div class="watch-value">
        {value !== undefined &&
          (type === 'BOOL' ? <Bit value={value} /> : <span class="mono">{valueText(reading, entry.format)}</span>)}
        {reading.forced && (
          <Badge tone="forced" icon="lock">
            Forced
          </Badge>
        )}
        {reading.lost && (
          <Badge tone="danger" icon="offline">
            Module lost
          </Badge>
        )}
      </div>
      <div class="watch-more">
        <Button
          kind="quiet"
          icon={isOpen ? 'up' : 'down'}
          label={`Controls of ${name}`}
          pressed={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
      </div>
      <ValueControls reading={reading} format={entry.format} report={setRefusal} />
      <div class="watch-tools">
        {isFirst && (
          <FormatChoice
            label={`Format of ${whole}`}
            format={entry.format}
            choose={(format) => replaceEntry(entry, { ...entry, format })}
          />
        )}
        {isPlottable && (
          <a
            class="button quiet bare-icon"
            href={`#/trend?add=${encodeURIComponent(name)}`}
            aria-label={`Trend ${name}`}
            title={`Trend ${name}`}
          >
            <Icon name="trend" />
          </a>
        )}
        {isFirst && <Button kind="quiet" icon="close" label={`Remove ${whole}`} onClick={() => replaceEntry(entry)} />}
      </div>
      {problem !== undefined && (
        <p class="watch-problem" role="alert">
          <Icon name="warning" /> {problem}
        </p>
      )}
    </li>
  );
}
