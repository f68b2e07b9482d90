import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button, Icon, toast } from '../components';
import { change, useStatus } from '../live';
import { isInput, isMissing, useValueChanges } from '../live/value-changes';

interface ControlProps {
  reading: Reading;
  /** Programs write it too. */
  isWritten: boolean;
}

export function Controls({ reading, isWritten }: ControlProps): VNode {
  const { name, type = '', value, constant, forcible, forced, pin, module } = reading;
  const isSimulated = useStatus()?.simulated === true;
  const [text, setText] = useState('');
  const isBit = type === 'BOOL';
  const isWritable = !constant && typeof value !== 'object' && !(isInput(reading) && (pin ?? module) && !isSimulated);
  const { force, release, ...changes } = useValueChanges(reading, async (path, body) => !!(await change(path, body())));

  async function write(to: string, spoken = to): Promise<void> {
    if (await changes.write(to, spoken))
      toast(`Wrote ${spoken} to ${name}.${isWritten ? ' A program may overwrite it.' : ''}`);
  }

  const isEmpty = isMissing(text, reading);
  return (
    <div class="device-controls">
      {isBit && isWritable && (
        <div class="row">
          <Button onClick={() => write('1', 'ON')}>Write ON</Button>
          <Button onClick={() => write('0', 'OFF')}>Write OFF</Button>
        </div>
      )}
      {!isBit && (isWritable || (forcible && typeof value !== 'object')) && (
        <form
          class="row"
          onSubmit={(event) => {
            event.preventDefault();
            void write(text);
          }}
        >
          <input
            class="grow"
            aria-label="New value"
            placeholder="New value"
            autocomplete="off"
            value={text}
            onInput={({ currentTarget }) => setText(currentTarget.value)}
          />
          <Button submit disabled={isEmpty || !isWritable}>
            Write
          </Button>
          {forcible && (
            <Button icon="lock" disabled={isEmpty} onClick={() => force(text)}>
              Force
            </Button>
          )}
        </form>
      )}
      {isBit && forcible && (
        <div class="row">
          <Button icon="lock" pressed={forced && value === 1} onClick={() => force('1', 'ON')}>
            Force ON
          </Button>
          <Button icon="lock" pressed={forced && value === 0} onClick={() => force('0', 'OFF')}>
            Force OFF
          </Button>
        </div>
      )}
      {forced && (
        <Button kind="primary" onClick={release}>
          Release the force
        </Button>
      )}
      <div class="row">
        {(['watch', 'trend'] as const).map((page) => (
          <a key={page} class="button" href={`#/${page}?add=${encodeURIComponent(name)}`}>
            <Icon name={page} />
            Add to {page}
          </a>
        ))}
      </div>
    </div>
  );
}
