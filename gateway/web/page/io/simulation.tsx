// The hands of whoever tries a program with no machine: they write inputs, which takes them from the plant.
import { createContext, type VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import type { Reading } from '../../api/types';
import { Button, Dialog, Notice } from '../components';
import { plural } from '../format';
import { change, mayChange } from '../live';

/** The inputs that are taken from the plant, or null if there is no plant. */
export const Taken = createContext<readonly string[] | null>(null);

const write = (name: string, value: number | string): Promise<object | undefined> =>
  change('write', { values: { [name]: value } });
const giveBack = (names: readonly string[]): Promise<unknown> => change('plant/release', { names });

export function SimulationNotice(): VNode {
  const taken = useContext(Taken);
  return (
    <Notice>
      <div class="simulation-notice">
        <p class="grow">
          Inputs are simulated. <strong>Press</strong> flips one for a moment, and its switch holds it.
          {taken &&
            (taken.length > 0 ? (
              <strong> {plural(taken.length, 'input')} held.</strong>
            ) : (
              ' Left alone, they follow the plant model.'
            ))}
        </p>
        {taken && taken.length > 0 && (
          <Button icon="reset" onClick={() => giveBack(taken)}>
            Give all back
          </Button>
        )}
      </div>
    </Notice>
  );
}

function GiveBack({ name }: { name: string }): VNode {
  return <Button icon="reset" label={`Give ${name} back to the plant`} onClick={() => giveBack([name])} />;
}

export function InputControls({ reading: { name, value } }: { reading: Reading }): VNode {
  const isTaken = useContext(Taken)?.includes(name);
  const [isPressed, setPressed] = useState(false);
  const level = value === 1 ? 1 : 0;

  async function press(): Promise<void> {
    setPressed(true);
    await change('press', { name });
    setPressed(false);
  }

  return (
    <>
      {isTaken && !isPressed && <GiveBack name={name} />}
      <Button label={`Press ${name}`} disabled={isPressed} onClick={press}>
        Press
      </Button>
      <button
        type="button"
        class="switch"
        role="switch"
        aria-checked={level === 1}
        aria-label={`Hold ${name}`}
        disabled={isPressed}
        onClick={() => write(name, 1 - level)}
      />
    </>
  );
}

export function WordControls({ name }: { name: string }): VNode {
  const [text, setText] = useState<string>();
  const close = (): void => setText(undefined);
  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    close();
    await write(name, text ?? '');
  }
  return (
    <>
      {useContext(Taken)?.includes(name) && <GiveBack name={name} />}
      <Button label={`Set ${name}`} onClick={() => mayChange() && setText('')}>
        Set
      </Button>
      {text !== undefined && (
        <Dialog title={`Set ${name}`} onClose={close}>
          <form class="stack" onSubmit={submit}>
            <label class="field">
              Value
              <input required value={text} onInput={({ currentTarget }) => setText(currentTarget.value)} />
            </label>
            <div class="dialog-actions">
              <Button onClick={close}>Cancel</Button>
              <Button kind="primary" submit>
                Set
              </Button>
            </div>
          </form>
        </Dialog>
      )}
    </>
  );
}
