import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, confirmAction, Dialog, Notice, toast } from '../components';
import { messageOf, useIsLive } from '../live';
import { reconnect } from '../live/connection';
import { isLoginOpen, logIn, logOut, session } from '../live/session';
import { useStore } from '../store';

function LoginForm({ cancel }: { cancel?: () => void }): VNode {
  const [error, setError] = useState<string>();
  const [isBusy, setBusy] = useState(false);

  async function submit(form: HTMLFormElement): Promise<void> {
    const fields = new FormData(form);
    setBusy(true);
    try {
      await logIn({ name: String(fields.get('name')), password: String(fields.get('password')) });
      reconnect();
    } catch (thrown) {
      setError(messageOf(thrown));
    }
    setBusy(false);
  }

  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        void submit(event.currentTarget);
      }}
    >
      {useStore(session)?.hasPasswords === false && (
        <Notice>
          No password has been set. Run <code>rungate passwd NAME</code> on the gateway. A simulation also prints a
          one-time link as it starts.
        </Notice>
      )}
      <label class="field">
        Name
        <input name="name" required autocomplete="username" autocapitalize="off" />
      </label>
      <label class="field">
        Password
        <input name="password" type="password" required autocomplete="current-password" />
      </label>
      {error !== undefined && (
        <div role="alert">
          <Notice tone="danger">{error}</Notice>
        </div>
      )}
      <div class="dialog-actions">
        {cancel && <Button onClick={cancel}>Cancel</Button>}
        <Button kind="primary" submit disabled={isBusy}>
          Log in
        </Button>
      </div>
    </form>
  );
}

/** For a visitor who may not even view. */
export function LoginPage(): VNode {
  return (
    <main class="login-page" data-link="needs-login">
      <div class="card stack">
        <div class="row">
          <img src="icon.svg" alt="" width={32} height={32} />
          <h1>rungate</h1>
        </div>
        <p class="muted">Log in to see this controller.</p>
        <LoginForm />
      </div>
    </main>
  );
}

export function LoginDialog(): VNode | null {
  const name = useStore(session)?.name;
  const close = (): void => isLoginOpen.set(false);
  if (!useStore(isLoginOpen)) return null;
  return (
    <Dialog title="Log in" onClose={close}>
      <p class="muted">{name && `${name} may only view. `}Changes need an operator. Nothing has been changed.</p>
      <LoginForm cancel={close} />
    </Dialog>
  );
}

async function leave(name: string): Promise<void> {
  if (
    !(await confirmAction({
      title: `Log out ${name}?`,
      text: 'Forces and the CPU stay as they are.',
      action: 'Log out',
    }))
  )
    return;
  await logOut().catch((error) => toast(messageOf(error), 'danger'));
  reconnect();
}

export function Account(): VNode {
  const name = useStore(session)?.name;
  return (
    <Button
      kind="quiet"
      icon={name ? 'user' : 'lock'}
      label={name ? `Log out ${name}` : 'Log in'}
      disabled={!useIsLive()}
      onClick={() => (name ? leave(name) : isLoginOpen.set(true))}
    >
      <span class="wide-only">{name ?? 'Log in'}</span>
    </Button>
  );
}
