import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TrendSeries } from '../../trend/types';
import { Button, Dialog } from '../components';
import { Store } from '../store';
import { arm } from './recorder';
import { isBit } from './recording';
import { LONGEST_SIDE_MS, type TriggerSettings } from './trigger';

const EDGES = {
  bit: { rising: 'Turns on', falling: 'Turns off', either: 'Changes' },
  number: { rising: 'Rises to', falling: 'Falls to', either: 'Crosses' },
};

const lastArmed = new Store({
  name: '',
  edge: 'rising',
  level: '0',
  beforeMs: '1000',
  afterMs: '1000',
  mode: 'single',
});

export function triggerText({ name, edge, level }: TriggerSettings, series: readonly TrendSeries[]): string {
  const isNumber = series.some((each) => each.name === name && !isBit(each));
  return `${name} ${(isNumber ? `${EDGES.number[edge]} ${level}` : EDGES.bit[edge]).toLowerCase()}`;
}

export function TriggerForm({ series, close }: { series: readonly TrendSeries[]; close: () => void }): VNode {
  const [fields, setFields] = useState(lastArmed.value);
  const source = series.find(({ name }) => name === fields.name) ?? series[0];
  const bound = (key: keyof typeof fields): { value: string; onInput: (event: Event) => void } => ({
    value: fields[key],
    onInput: ({ currentTarget }) => setFields({ ...fields, [key]: (currentTarget as HTMLInputElement).value }),
  });
  const submit = (event: Event): void => {
    event.preventDefault();
    lastArmed.set(fields);
    arm({
      name: source.name,
      edge: fields.edge as TriggerSettings['edge'],
      level: Number(fields.level),
      beforeMs: Number(fields.beforeMs),
      afterMs: Number(fields.afterMs),
      repeats: fields.mode === 'repeat',
    });
    close();
  };
  return (
    <Dialog title="Trigger" onClose={close}>
      <form class="trigger-form" onSubmit={submit}>
        <label class="field whole">
          Source
          <select {...bound('name')} value={source.name}>
            {series.map(({ name }) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        </label>
        <label class={isBit(source) ? 'field whole' : 'field'}>
          When it
          <select {...bound('edge')}>
            {Object.entries(isBit(source) ? EDGES.bit : EDGES.number).map(([edge, title]) => (
              <option key={edge} value={edge}>
                {title}
              </option>
            ))}
          </select>
        </label>
        {!isBit(source) && (
          <label class="field">
            Level
            <input type="number" step="any" required {...bound('level')} />
          </label>
        )}
        <label class="field">
          Keep before (ms)
          <input type="number" required min={0} max={LONGEST_SIDE_MS} {...bound('beforeMs')} />
        </label>
        <label class="field">
          Keep after (ms)
          <input type="number" required min={1} max={LONGEST_SIDE_MS} {...bound('afterMs')} />
        </label>
        <label class="field whole">
          Afterwards
          <select {...bound('mode')}>
            <option value="single">Keep the first capture</option>
            <option value="repeat">Arm again, and show the latest</option>
          </select>
        </label>
        <div class="dialog-actions whole">
          <Button onClick={close}>Cancel</Button>
          <Button submit kind="primary">
            Arm
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
