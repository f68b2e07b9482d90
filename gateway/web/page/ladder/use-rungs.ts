// Fetches the rungs in view a page at a time, and subscribes to their state.
import { useEffect, useRef, useState } from 'preact/hooks';
import type { LadderPage, LadderState, Rung, RungState } from '../../ladder/types';
import { messageOf, request, useIsLive, useTopic } from '../live';

const PAGE = 64;
/** Rungs this far out of view are fetched too, so that scrolling does not run into a blank. */
const AHEAD = 24;
const KEPT_PAGES = 16;
/** So that dragging the scroll bar does not ask for everything on the way. */
const SETTLE_MS = 50;
const RETRY_MS = 2000;

export interface Rungs {
  rung(number: number): Rung | undefined;
  state(number: number): RungState | undefined;
  readonly error?: string;
}

export const programPath = (program: string): string => `programs/${encodeURIComponent(program)}`;

/** The latest value, but changing at most once in `SETTLE_MS`. */
function useThrottled(first: number, last: number): readonly [number, number] {
  const [settled, setSettled] = useState([first, last] as const);
  const latest = useRef(settled);
  latest.current = [first, last];
  const isBehind = settled[0] !== first || settled[1] !== last;
  useEffect(() => {
    const timer = isBehind ? setTimeout(() => setSettled(latest.current), SETTLE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isBehind, settled]);
  return settled;
}

/** Gives nothing that belongs to another version of the program. */
export function useRungs(program: string, version: string, firstInView: number, lastInView: number): Rungs {
  const [first, last] = useThrottled(firstInView, lastInView);
  const { current: pages } = useRef(new Map<string, readonly Rung[] | 'asked'>());
  const [outcome, setOutcome] = useState<{ error?: string }>({});
  const isLive = useIsLive();
  const keyOf = (rung: number): string => `${version} ${Math.floor(rung / PAGE)}`;

  async function fetchPage(rung: number): Promise<void> {
    const key = keyOf(rung);
    const kept = pages.get(key);
    // The map keeps the order of use.
    pages.delete(key);
    pages.set(key, kept ?? 'asked');
    if (kept) return;
    if (pages.size > KEPT_PAGES) pages.delete([...pages.keys()][0]);
    try {
      const page = await request<LadderPage>(
        `${programPath(program)}/rungs?from=${rung - (rung % PAGE)}&count=${PAGE}`,
      );
      if (page.version !== version) throw new Error('the program has changed');
      pages.set(key, page.rungs);
      setOutcome({});
    } catch (error) {
      pages.delete(key);
      setOutcome({ error: messageOf(error) });
    }
  }

  useEffect(() => {
    if (!isLive) return undefined;
    const near = [first, last, Math.max(first - AHEAD, 0), last + AHEAD];
    const fetchNear = (): void => near.forEach((rung) => void fetchPage(rung));
    const retry = setInterval(fetchNear, RETRY_MS);
    fetchNear();
    return () => clearInterval(retry);
  }, [version, first, last, isLive]);

  const { data, error } = useTopic<LadderState>('ladder', {
    program,
    from: first,
    count: Math.min(last - first + 1, PAGE),
  });
  return {
    rung(number) {
      const page = pages.get(keyOf(number));
      return page === 'asked' ? undefined : page?.[number % PAGE];
    },
    state: (number) => (data?.version === version ? data.rungs[number - data.from] : undefined),
    error: outcome.error ?? error,
  };
}
