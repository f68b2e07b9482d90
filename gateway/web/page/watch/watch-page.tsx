import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LONGEST_RUN } from '../../trend/types';
import { Button, Card, confirmAction, Empty } from '../components';
import { useValues } from '../live';
import type { PageProps } from '../navigation';
import { useStore } from '../store';
import type { Format } from './formats';
import { useAdditions } from './kept';
import { NameField } from './name-field';
import { addEntry, useRuns, watchList, type Run } from './watch-list';
import { FormatChoice, WatchRow } from './watch-row';
import './watch.css';

const MOST_ROWS = 512;

function AddForm(): VNode {
  const [count, setCount] = useState('1');
  const [format, setFormat] = useState<Format>('auto');
  const add = (name: string): void => {
    addEntry({ name, count: Number(count), format });
    setCount('1');
  };
  return (
    <NameField examples="Y10, D0-D9, U2\G11 or a label" add={add}>
      <label class="row muted">
        Count
        <input
          class="watch-count"
          type="number"
          required
          min={1}
          max={LONGEST_RUN}
          value={count}
          onInput={({ currentTarget }) => setCount(currentTarget.value)}
        />
      </label>
      <FormatChoice label="Format" format={format} choose={setFormat} />
    </NameField>
  );
}

function withinLimit(runs: readonly Run[]): Run[] {
  let rows = 0;
  return runs.map((run) => {
    const count = run.names?.length ?? 0;
    if (rows + count > MOST_ROWS) return { error: `The list shows at most ${MOST_ROWS} values. Remove some.` };
    rows += count;
    return run;
  });
}

async function clearList(): Promise<void> {
  const question = { title: 'Clear the watch list?', text: 'Values and forces stay as they are.', action: 'Clear' };
  if (await confirmAction(question)) watchList.change({ entries: [] });
}

export function WatchPage({ route }: PageProps): VNode {
  useAdditions(route, (name) => addEntry({ name, count: 1, format: 'auto' }));
  const { entries } = useStore(watchList);
  const runs = withinLimit(useRuns(entries));
  const readings = useValues(runs.flatMap(({ names = [] }) => names));
  const rows = entries.flatMap((entry, place) => {
    const { names = [entry.name], error } = runs[place];
    return names.map((name, at) => (
      <WatchRow
        key={`${place} ${entry.name} ${at}`}
        entry={entry}
        reading={(runs[place].names && readings.get(name)) ?? { name, error }}
        isFirst={at === 0}
        rows={names.length}
      />
    ));
  });
  return (
    <div class="page watch">
      <AddForm />
      <Card
        title="Watch list"
        flush
        actions={
          rows.length > 0 && (
            <Button kind="quiet" onClick={clearList}>
              Clear list
            </Button>
          )
        }
      >
        {rows.length > 0 ? (
          <ul class="watch-rows">{rows}</ul>
        ) : (
          <Empty>
            Add a device, a label or buffer memory to see its value and change it. This browser keeps the list.
          </Empty>
        )}
      </Card>
    </div>
  );
}
