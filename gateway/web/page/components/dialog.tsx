import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Store, useStore } from '../store';
import { Button } from './basics';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
}

/** Modal for as long as it is rendered. */
export function Dialog({ title, onClose, children }: DialogProps): VNode {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={element} class="dialog" aria-label={title} onCancel={onClose}>
      <div class="stack">
        <h2>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

export interface Question {
  readonly title: string;
  /** What will happen to the machine. */
  readonly text: string;
  /** The word on the button that agrees. */
  readonly action: string;
  readonly danger?: boolean;
}

const asked = new Store<(Question & { answer: (agreed: boolean) => void }) | undefined>(undefined);

export function cancelConfirmation(): void {
  asked.value?.answer(false);
}

export function confirmAction(question: Question): Promise<boolean> {
  cancelConfirmation();
  return new Promise((resolve) => {
    const answer = (agreed: boolean): void => {
      asked.set(undefined);
      resolve(agreed);
    };
    asked.set({ ...question, answer });
  });
}

export function Confirmation(): VNode | null {
  const question = useStore(asked);
  if (!question) return null;
  return (
    <Dialog title={question.title} onClose={cancelConfirmation}>
      <p>{question.text}</p>
      <div class="dialog-actions">
        <Button onClick={cancelConfirmation}>Cancel</Button>
        <Button kind={question.danger ? 'danger' : 'primary'} onClick={() => question.answer(true)}>
          {question.action}
        </Button>
      </div>
    </Dialog>
  );
}
