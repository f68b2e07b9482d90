import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { Icon } from '../components';
import { cpuStateOf, NO_DATA } from '../cpu-state';
import { useIsLive, useStatus } from '../live';
import { Account } from './login';
import { Search } from './search';

function Identity(): VNode {
  const status = useStatus();
  const { word, tone, icon } = useIsLive() && status ? cpuStateOf(status) : NO_DATA;
  const name = status?.name ?? 'rungate';
  useLayoutEffect(() => {
    document.title = `${word} · ${name}`;
    return () => void (document.title = 'rungate');
  }, [word, name]);
  return (
    <>
      <h1 class="clip">{name}</h1>
      <a href="#/" class={`cpu-state tone-${tone}`} aria-label={`CPU: ${word}`}>
        <Icon name={icon} />
        {word}
      </a>
      {status?.simulated && (
        <span class="simulation-mark" title="Simulation: no real input or output is in use">
          SIM<span class="wide-only">ULATION</span>
        </span>
      )}
    </>
  );
}

export function Header(): VNode {
  return (
    <header class="header">
      <img class="wide-only" src="icon.svg" alt="rungate" width={26} height={26} />
      <Identity />
      <span class="grow" />
      <Search />
      <Account />
    </header>
  );
}
