import type { VNode } from 'preact';
import { Store, useStore } from '../store';
import { Button, Notice, type Tone } from './basics';

const SHOWN_MS = 8000;
const MOST = 3;

interface Toast {
  readonly text: string;
  readonly tone: Tone;
}

const toasts = new Store<readonly Toast[]>([]);
const dismiss = (gone: Toast): void => toasts.set(toasts.value.filter((each) => each !== gone));

export function toast(text: string, tone: Tone = 'accent'): void {
  const added = { text, tone };
  toasts.set([...toasts.value.filter((each) => each.text !== text), added].slice(-MOST));
  setTimeout(() => dismiss(added), SHOWN_MS);
}

export function Toasts(): VNode {
  return (
    <div class="toasts" role="status">
      {useStore(toasts).map((each) => (
        <div key={each.text} class="toast">
          <Notice tone={each.tone}>{each.text}</Notice>
          <Button kind="quiet" icon="close" label="Dismiss" onClick={() => dismiss(each)} />
        </div>
      ))}
    </div>
  );
}
