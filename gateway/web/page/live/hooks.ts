import { useEffect, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Reading, StatusView, ValuesView } from '../../api/types';
import { Store, useStore } from '../store';
import { link, revision, subscriptions } from './connection';
import { messageOf, request, RequestError, sentence } from './request';

/** Has neither while the first answer is awaited. */
export interface Answer<Data> {
  readonly data?: Data;
  readonly error?: string;
}

const RETRY_MS = 2000;
/** The failures that may pass. */
const PASSING: readonly RequestError['code'][] = ['no-answer', 'unavailable', 'too-many', 'internal'];

const isVisible = new Store(!document.hidden);
document.addEventListener('visibilitychange', () => isVisible.set(!document.hidden));

/** False while the values on show may be old. The frame then greys them out and disables every control. */
export const useIsLive = (): boolean => useStore(link).state === 'live';

/** Changes with each reload and restart. */
export const useRevision = (): string | undefined => useStore(revision);

/**
 * Passes on each update of a topic, even in a hidden tab. It subscribes again after a reconnection and when the JSON
 * of `params` changes. A null topic subscribes to nothing. A socket has at most 32 subscriptions.
 */
export function useStream<Data>(
  topic: string | null,
  params: unknown,
  update: (data: Data) => void,
  fail?: (message: string) => void,
): void {
  const latest = useRef({ update, fail });
  latest.current = { update, fail };
  useLayoutEffect(() => {
    if (topic === null) return undefined;
    return subscriptions.add(topic, params, {
      update: (data) => latest.current.update(data as Data),
      fail: (message) => latest.current.fail?.(sentence(message)),
    });
  }, [topic, JSON.stringify(params)]);
}

/** The latest data of a topic. After a change of `params` the data of the old ones stays until the new has come. */
export function useTopic<Data>(topic: string | null, params?: unknown): Answer<Data> {
  const wanted = useStore(isVisible) ? topic : null;
  const [answer, setAnswer] = useState<Answer<Data> & { topic?: string | null }>({});
  useStream<Data>(
    wanted,
    params,
    (data) => setAnswer({ topic, data }),
    (error) => setAnswer({ topic, error }),
  );
  useLayoutEffect(() => setAnswer({}), [wanted]);
  return answer.topic === wanted ? answer : {};
}

/** Live readings by name, as one subscription: call it once for a table, not for each row. */
export function useValues(names: readonly string[]): ReadonlyMap<string, Reading> {
  const { data, error } = useTopic<ValuesView>(names.length > 0 ? 'values' : null, { names: [...new Set(names)] });
  return useMemo(() => {
    const readings = error === undefined ? (data?.readings ?? []) : names.map((name) => ({ name, error }));
    return new Map(readings.map((reading) => [reading.name, reading]));
  }, [data, error]);
}

const status = new Store<StatusView | undefined>(undefined);
subscriptions.add('status', undefined, {
  update: (data) => status.set(data as StatusView),
  fail: () => status.set(undefined),
});

/** It changes five times a second, so use it low in the tree. */
export const useStatus = (): StatusView | undefined => useStore(status);

/** GETs a path under /api/v1/, and again after each reload, restart or failure that may pass. A null path fetches nothing. */
export function useFetched<Data>(path: string | null): Answer<Data> {
  const current = useRevision();
  const isLive = useIsLive();
  const [answer, setAnswer] = useState<Answer<Data> & { path?: string; revision?: string }>({});
  useEffect(() => {
    if (path === null || !isLive || (answer.path === path && answer.revision === current)) return undefined;
    let isWanted = true;
    let retry: number | undefined;
    const ask = (): void =>
      void request<Data>(path).then(
        (data) => isWanted && setAnswer({ path, revision: current, data }),
        (error) => {
          if (!isWanted) return;
          const mayPass = error instanceof RequestError && PASSING.includes(error.code);
          setAnswer({ path, error: messageOf(error) + (mayPass ? ' Trying again…' : '') });
          if (mayPass) retry = window.setTimeout(ask, RETRY_MS);
        },
      );
    ask();
    return () => {
      isWanted = false;
      clearTimeout(retry);
    };
  }, [path, current, isLive]);
  return answer.path === path ? answer : {};
}
