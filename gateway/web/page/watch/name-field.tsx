import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { LONGEST_NAME } from '../../trend/types';
import { Button } from '../components';
import './watch.css';

interface Props {
  examples: string;
  add: (name: string) => void;
  /** More fields, before the button. */
  children?: ComponentChildren;
}

export function NameField({ examples, add, children }: Props): VNode {
  const [name, setName] = useState('');
  const submit = (event: Event): void => {
    event.preventDefault();
    add(name);
    setName('');
  };
  return (
    <form class="name-field row" onSubmit={submit}>
      <input
        class="mono"
        aria-label="Device or label to add"
        placeholder={examples}
        required
        maxLength={LONGEST_NAME}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={name}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
      {children}
      <Button submit kind="primary" icon="plus">
        Add
      </Button>
    </form>
  );
}
