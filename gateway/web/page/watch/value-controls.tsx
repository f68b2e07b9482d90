import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button } from '../components';
import { messageOf, request, RequestError } from '../live';
import { reconnect } from '../live/connection';
import { isMissing, useValueChanges } from '../live/value-changes';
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
  const { write, force, release } = useValueChanges(reading, attempt, (text) => textToWrite(text, reading, format));
  const { name, type = '', forcible, forced, constant } = reading;
  if (constant || reading.value === undefined || typeof reading.value === 'object') return null;

  /** A refusal goes into the row, where `change` would make it a toast. */
  async function attempt(path: string, body: () => object): Promise<boolean> {
    try {
      await request(path, body());
      setTyped('');
      report();
      return true;
    } catch (error) {
      report(messageOf(error));
      if (error instanceof RequestError && error.code === 'unauthorized') reconnect();
      return false;
    }
  }

  const isEmpty = isMissing(typed, reading);
  return (
    <form class="watch-controls" onSubmit={(event) => (event.preventDefault(), isEmpty || void write(typed))}>
      {type === 'BOOL' ? (
        <>
          <Button label={`Write ON to ${name}`} onClick={() => write('1', 'ON')}>
            Write ON
          </Button>
          <Button label={`Write OFF to ${name}`} onClick={() => write('0', 'OFF')}>
            Write OFF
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
