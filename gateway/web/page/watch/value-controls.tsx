import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button, confirmAction } from '../components';
import type { Question } from '../components/dialog';
import { mayChange, messageOf, request, RequestError, useStatus } from '../live';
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
  const isSimulated = useStatus()?.simulated === true;
  const { name, type = '', forcible, forced, constant } = reading;
  if (constant || reading.value === undefined || typeof reading.value === 'object') return null;

  /** On real I/O, it asks first about whatever reaches the field. */
  async function attempt(path: string, body: () => object, question: Question): Promise<void> {
    if (!mayChange()) return;
    try {
      const sent = body();
      if (!isSimulated && (forcible || reading.module) && !(await confirmAction({ ...question, danger: true }))) return;
      await request(path, sent);
      setTyped('');
      report();
    } catch (error) {
      report(messageOf(error));
      if (error instanceof RequestError && error.code === 'unauthorized') reconnect();
    }
  }
  const assignment = (text: string) => (): object => ({ values: { [name]: textToWrite(text, reading, format) } });
  const write = (text: string, shown = text): Promise<void> =>
    attempt('write', assignment(text), {
      title: `Write ${shown} to ${name}?`,
      text: 'The value stays until something else writes it. The machine may move.',
      action: 'Write',
    });
  const force = (text: string, shown = text): Promise<void> =>
    attempt('force', assignment(text), {
      title: `Force ${name} to ${shown}?`,
      text: 'A force bypasses every interlock in the program until it is released. The machine may move.',
      action: 'Force',
    });
  const release = (): Promise<void> =>
    attempt('unforce', () => ({ names: [name] }), {
      title: `Release ${name}?`,
      text: 'The program or the wiring takes over at once. The machine may move.',
      action: 'Release',
    });

  const isEmpty = typed.trim() === '' && !type.startsWith('STRING');
  return (
    <form class="watch-controls" onSubmit={(event) => (event.preventDefault(), isEmpty || void write(typed))}>
      {type === 'BOOL' ? (
        <>
          <Button label={`Write ON to ${name}`} onClick={() => write('1', 'ON')}>
            ON
          </Button>
          <Button label={`Write OFF to ${name}`} onClick={() => write('0', 'OFF')}>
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
            placeholder={format === 'hex' || format === 'binary' ? `New ${format}` : 'New value'}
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
