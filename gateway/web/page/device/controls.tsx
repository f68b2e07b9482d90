import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button, confirmAction, Icon, toast } from '../components';
import { change, mayChange, useStatus } from '../live';

interface ControlProps {
  reading: Reading;
  /** Programs write it too. */
  isWritten: boolean;
}

export function Controls({ reading, isWritten }: ControlProps): VNode {
  const { name, type = '', device = '', value, constant, forcible, forced, pin, module } = reading;
  const isSimulated = useStatus()?.simulated === true;
  const [text, setText] = useState('');
  const isBit = type === 'BOOL';
  const isInput = forcible && /^(K\d)?D?X/.test(device);
  const place = pin ? `pin ${pin}` : module && `module ${module}`;
  const isWritable = !constant && typeof value !== 'object' && !(isInput && place && !isSimulated);

  /** On real I/O, asks first for whatever reaches the field or overrides it. */
  async function agreed(title: string, action: string, effect: string): Promise<boolean> {
    if (!mayChange()) return false;
    if (isSimulated || !(forcible || module)) return true;
    const reach = isInput ? 'The programs act on this input.' : place ? `This acts on ${place}.` : 'This is an output.';
    return confirmAction({ title, action, text: `${reach} ${effect} The machine may move.`, danger: true });
  }
  async function write(to: string, spoken = to): Promise<void> {
    if (!(await agreed(`Write ${spoken} to ${name}?`, 'Write', 'The value stays until something else writes it.')))
      return;
    if (await change('write', { values: { [name]: to } }))
      toast(`Wrote ${spoken} to ${name}.${isWritten ? ' A program may overwrite it.' : ''}`);
  }
  async function force(to: string, spoken = to): Promise<void> {
    if (
      await agreed(
        `Force ${name} to ${spoken}?`,
        'Force',
        'The force stays until it is released, also after this page is closed.',
      )
    )
      await change('force', { values: { [name]: to } });
  }
  async function release(): Promise<void> {
    if (await agreed(`Release ${name}?`, 'Release', `It follows the ${isInput ? 'field' : 'program'} again at once.`))
      await change('unforce', { names: [name] });
  }

  const isEmpty = text.trim() === '' && !type.startsWith('STRING');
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
