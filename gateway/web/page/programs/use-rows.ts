// Keeps only the rows in view in the document. Rows wrap, so they differ in height: the scroll bar works as if each
// had the least height, and the first row in view is pinned to where that puts it.
import type { RefObject } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export const ROW = 24;

export interface Rows {
  /** From 0. */
  readonly first: number;
  readonly count: number;
  /** How much of the first row has scrolled out of view, from 0 to 1. */
  readonly hidden: number;
  readonly height: number;
}

export function useRows(scroller: RefObject<HTMLElement | null>, total: number): Rows {
  const [{ top, height }, setView] = useState({ top: 0, height: 0 });
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element) return undefined;
    const measure = (): void => setView({ top: Math.max(0, element.scrollTop), height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    element.addEventListener('scroll', measure);
    return () => observer.disconnect();
  }, []);
  const first = Math.max(0, Math.min(Math.floor(top / ROW), total - 1));
  return {
    first,
    count: Math.min(Math.ceil(height / ROW) + 1, total - first),
    hidden: Math.min(1, top / ROW - first),
    height,
  };
}
