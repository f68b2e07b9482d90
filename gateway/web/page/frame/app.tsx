import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useErrorBoundary } from 'preact/hooks';
import { Button, classes, Empty, Icon, Notice } from '../components';
import { cancelConfirmation, Confirmation } from '../components/dialog';
import { Toasts } from '../components/toasts';
import { DevicePanel } from '../device/device-panel';
import { messageOf } from '../live';
import { link } from '../live/connection';
import { closeDevice, openedDevice, route } from '../navigation';
import { PAGES } from '../pages';
import { useStore } from '../store';
import { ForcesBanner } from './forces-banner';
import './frame.css';
import { Header } from './header';
import { LinkBanner } from './link-banner';
import { LoginDialog, LoginPage } from './login';

function Navigation(): VNode {
  const { page } = useStore(route);
  return (
    <nav class="nav" aria-label="Pages">
      {PAGES.map(({ path, title, icon }) => (
        <a key={path} href={`#/${path}`} aria-current={path === page ? 'page' : undefined}>
          <Icon name={icon} />
          {title}
        </a>
      ))}
    </nav>
  );
}

/** A view that throws would otherwise keep its last values on show, as if they were live. */
function Guarded({ children }: { children: ComponentChildren }): VNode {
  const [error] = useErrorBoundary((thrown) => console.error(thrown));
  if (!error) return <>{children}</>;
  return (
    <div class="page">
      <Notice tone="danger">This view has failed: {messageOf(error)} Reload the page.</Notice>
    </div>
  );
}

function CurrentPage(): VNode {
  const current = useStore(route);
  const View = PAGES.find(({ path }) => path === current.page)?.View;
  return (
    <main>
      <Guarded key={current.page}>{View ? <View route={current} /> : <Empty>There is no such page.</Empty>}</Guarded>
    </main>
  );
}

function DeviceDrawer(): VNode | null {
  const name = useStore(openedDevice);
  useEffect(() => {
    if (name === undefined) return undefined;
    const opener = document.activeElement as HTMLElement | null;
    document.querySelector<HTMLElement>('.drawer')?.focus();
    return () => opener?.focus({ preventScroll: true });
  }, [name]);
  if (name === undefined) return null;
  return (
    <aside
      class="drawer"
      aria-label={`Device ${name}`}
      tabIndex={-1}
      onKeyDown={({ key }) => key === 'Escape' && closeDevice()}
    >
      <div class="drawer-head">
        <h2 class="grow clip">{name}</h2>
        <Button kind="quiet" icon="close" label="Close" onClick={closeDevice} />
      </div>
      <div class="drawer-body">
        <Guarded key={name}>
          <DevicePanel name={name} />
        </Guarded>
      </div>
    </aside>
  );
}

export function App(): VNode {
  const { state } = useStore(link);
  const isLive = state === 'live';
  useEffect(() => void (isLive || cancelConfirmation()), [isLive]);
  if (state === 'needs-login')
    return (
      <>
        <LoginPage />
        <Toasts />
      </>
    );
  return (
    <div class="app" data-link={state}>
      <Header />
      <LinkBanner />
      <Navigation />
      <div class={classes('content', !isLive && 'stale')} inert={!isLive}>
        <ForcesBanner />
        <div class="panes">
          <CurrentPage />
          <DeviceDrawer />
        </div>
      </div>
      <Confirmation />
      <LoginDialog />
      <Toasts />
    </div>
  );
}
