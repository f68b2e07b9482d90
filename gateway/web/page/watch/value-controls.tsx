import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button, confirmAction } from '../components';
import { mayChange, messageOf, request, RequestError } from '../live';
import { reconnect } from '../live/connection';
import { textToWrite, type Format } from './formats';

interface Props {
  reading: Reading;
  format: Format;
  /** Why the last change was not made, or nothing if it was. */
  report: (problem?: string) => void;
}

/** A bit has a button for each level, since one that toggled could change its meaning under the finger. */
export function ValueControls({ reading, format, report }: Props): VNode | null {
  const [typed, setTyped] = useState('');
  const { name, type = '', forcible, forced, constant } = reading;
  if (constant || reading.value === undefined || typeof reading.value === 'object') return null;

  async function attempt(send: () => Promise<unknown>): Promise<void> {
    if (!mayChange()) return;
    try {
      if (await send()) setTyped('');
      report();
    } catch (error) {
      report(messageOf(error));
      if (error instanceof RequestError && error.code === 'unauthorized') reconnect();
    }
  }
  const assignment = (text: string): object => ({ values: { [name]: textToWrite(text, reading, format) } });
  const write = (text: string): Promise<void> => attempt(() => request('write', assignment(text)));
  const force = (text: string, shown = text): Promise<void> =>
    attempt(async () => {
      const body = assignment(text);
      const isAgreed = await confirmAction({
        title: `Force ${name} to ${shown}?`,
        text: 'A force bypasses every interlock in the program until it is released. Keep people clear of the machine.',
        action: 'Force',
        danger: true,
      });
      return isAgreed && request('force', body);
    });
  const release = (): Promise<void> =>
    attempt(async () => {
      const text = 'The program or the wiring takes over at once, which may move the machine.';
      const isAgreed = await confirmAction({ title: `Release ${name}?`, text, action: 'Release' });
      return isAgreed && request('unforce', { names: [name] });
    });

  const isEmpty = typed.trim() === '' && !type.startsWith('STRING');
  return (
    <form class="watch-controls" onSubmit={(event) => (event.preventDefault(), isEmpty || void write(typed))}>
      {type === 'BOOL' ? (
        <>
          <Button label={`Write ON to ${name}`} onClick={() => write('1')}>
            ON
          </Button>
          <Button label={`Write OFF to ${name}`} onClick={() => write('0')}>
            OFF
          </Button>
          {forcible && (
            <Button label={`Force ON ${name}`} onClick={() => force('1', 'ON')}>
              Force ON
            </Button>
          )}
          {forcible && (
            <Button label={`Force OFF ${name}`} onClick={() => force('0', 'OFF')}>
              Force OFF
            </Button>
          )}
        </>
      ) : (
        <>
          <input
            class="mono"
            aria-label={`New value of ${name}`}
            placeholder={format === 'hex' || format === 'binary' ? `New value, ${format}` : 'New value'}
            autocomplete="off"
            autocapitalize="off"
            spellcheck={false}
            value={typed}
            onInput={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <Button submit label={`Write ${name}`} disabled={isEmpty}>
            Write
          </Button>
          {forcible && (
            <Button label={`Force ${name}`} disabled={isEmpty} onClick={() => force(typed)}>
              Force
            </Button>
          )}
        </>
      )}
      {forced && (
        <Button kind="primary" label={`Release ${name}`} onClick={release}>
          Release
        </Button>
      )}
    </form>
  );
}
