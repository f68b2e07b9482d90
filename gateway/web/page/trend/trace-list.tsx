import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TracesView } from '../../trend/types';
import { Button, Dialog, Notice } from '../components';
import { formatTime } from '../format';
import { messageOf, request, useFetched } from '../live';
import { readTrace } from './read-trace';
import { disarm, show } from './recorder';

export function TraceList({ close }: { close: () => void }): VNode {
  const { data, error } = useFetched<TracesView>('traces');
  const [problem, setProblem] = useState<string>();
  async function open(name: string): Promise<void> {
    try {
      const recording = readTrace(name, await request(`traces/${encodeURIComponent(name)}`));
      disarm();
      show(name, recording);
      close();
    } catch (thrown) {
      setProblem(messageOf(thrown));
    }
  }
  return (
    <Dialog title="TRACE captures" onClose={close}>
      {(problem ?? error) && <Notice tone="danger">{problem ?? error}</Notice>}
      {data?.traces.length === 0 && (
        <p class="muted">There is none yet. A program saves one with TRACE, if the project file has a trace section.</p>
      )}
      {data?.traces.map(({ name, saved }) => (
        <div key={name} class="row">
          <div class="grow">
            <strong class="mono">{name}</strong>
            <div class="small muted">Saved {formatTime(saved)}</div>
          </div>
          <Button label={`Open ${name}`} onClick={() => open(name)}>
            Open
          </Button>
        </div>
      ))}
      <div class="dialog-actions">
        <Button onClick={close}>Close</Button>
      </div>
    </Dialog>
  );
}
