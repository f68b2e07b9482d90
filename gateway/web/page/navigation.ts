import { Store } from './store';

/** `#/programs/MAIN?line=3` has the page 'programs', the path ['MAIN'] and the query `line=3`. */
export interface Route {
  readonly page: string;
  readonly path: readonly string[];
  readonly query: URLSearchParams;
}

export interface PageProps {
  readonly route: Route;
}

function decoded(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

function currentRoute(): Route {
  const [, parts, query] = /^#?\/?([^?]*)\??(.*)$/.exec(location.hash) ?? ['', '', ''];
  const [page = '', ...path] = parts.split('/').filter(Boolean).map(decoded);
  return { page, path, query: new URLSearchParams(query) };
}

export const route = new Store(currentRoute());

/** The device or label whose panel is open. */
export const openedDevice = new Store<string | undefined>(undefined);
export const openDevice = (name: string): void => openedDevice.set(name);
export const closeDevice = (): void => openedDevice.set(undefined);

addEventListener('hashchange', () => {
  // On a phone the panel would hide the page that was asked for.
  if (matchMedia('(max-width: 720px)').matches) closeDevice();
  route.set(currentRoute());
});

export function programLink(name: string, line?: number): string {
  return `#/programs/${encodeURIComponent(name)}${line === undefined ? '' : `?line=${line}`}`;
}
