import type { VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { NamesView, NameView } from '../../names/types';
import { Icon, toast } from '../components';
import { messageOf, request, useIsLive } from '../live';
import { openDevice } from '../navigation';
import './search.css';

const TYPING_MS = 120;

const find = async (text: string): Promise<readonly NameView[]> =>
  (await request<NamesView>(`names?q=${encodeURIComponent(text)}`)).names;

export function Search(): VNode {
  const input = useRef<HTMLInputElement>(null);
  const [text, setText] = useState('');
  const [found, setFound] = useState<{ text: string; names: readonly NameView[] }>();
  const [at, setAt] = useState(0);
  const names = text.trim() === '' ? undefined : found?.names;

  useEffect(() => {
    setAt(0);
    if (text.trim() === '') return setFound(undefined);
    let isWanted = true;
    const search = (): Promise<unknown> =>
      find(text).then(
        (matches) => isWanted && setFound({ text, names: matches }),
        (error) => toast(messageOf(error), 'danger'),
      );
    const timer = setTimeout(search, TYPING_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [text]);

  useEffect(() => document.getElementById(`found-${at}`)?.scrollIntoView({ block: 'nearest' }), [at]);

  useEffect(() => {
    const focusOnSlash = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target as Element).closest('input, textarea, select')) return;
      event.preventDefault();
      input.current?.focus();
    };
    addEventListener('keydown', focusOnSlash);
    return () => removeEventListener('keydown', focusOnSlash);
  }, []);

  function open(name: string): void {
    input.current?.blur();
    openDevice(name);
  }

  /** Enter may come before the results, and must not pick one of an earlier text. The panel explains a bad name. */
  async function openChosen(): Promise<void> {
    const chosen = found?.text === text ? found.names[at] : (await find(text).catch(() => []))[0];
    open(chosen?.name ?? text.trim());
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && names?.length) setAt((at + step + names.length) % names.length);
    else if (event.key === 'Enter' && text.trim() !== '') void openChosen();
    else if (event.key === 'Escape') input.current?.blur();
    else return;
    event.preventDefault();
  }

  return (
    <div class="search">
      <Icon name="search" />
      <input
        ref={input}
        type="text"
        role="combobox"
        aria-label="Find a device, label or comment"
        placeholder="Find a device, label or comment"
        aria-expanded={names !== undefined}
        aria-controls="found"
        aria-activedescendant={names?.length ? `found-${at}` : undefined}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        maxLength={256}
        disabled={!useIsLive()}
        value={text}
        onInput={({ currentTarget }) => setText(currentTarget.value)}
        onBlur={() => setText('')}
        onKeyDown={onKeyDown}
      />
      {names && (
        <ul id="found" class="search-results" role="listbox" onMouseDown={(event) => event.preventDefault()}>
          {names.map(({ name, device, comment }, index) => (
            <li key={name} id={`found-${index}`} role="option" aria-selected={index === at} onClick={() => open(name)}>
              <strong class="mono clip">{name}</strong>
              <span class="grow clip muted">{comment}</span>
              {device !== name && <span class="mono muted">{device}</span>}
            </li>
          ))}
          {names.length === 0 && <li class="muted">No device, label or comment matches.</li>}
        </ul>
      )}
    </div>
  );
}
