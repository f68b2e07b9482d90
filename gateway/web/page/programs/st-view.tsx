import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Listing, ListingSubject } from '../../programs/types';
import { Empty, Notice } from '../components';
import { useFetched, useStatus, useValues } from '../live';
import { sourceLink } from './links';
import { nameFrom, termsOf } from './name-patterns';
import { StLine, type Live } from './st-line';
import { sourcePath, useLines } from './use-lines';
import { ROW, useRows } from './use-rows';

const LINES_ABOVE_TARGET = 4;
/** The names that are read change only this often in scrolling. */
const LINES_A_STEP = 8;
const MOST_NAMES = 1000;

interface StProps {
  subject: ListingSubject;
  /** Scrolls to this line, and marks it. */
  line?: number;
  /** Where to open without one. */
  start?: number;
}

function Lines({ subject, line, start, listing }: StProps & { listing: Listing }): VNode {
  const { file, firstLine, lastLine } = listing;
  const total = lastLine - firstLine + 1;
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useRef<HTMLDivElement>(null);
  const { first, count, hidden, height } = useRows(scroller, total);
  const top = firstLine + first;
  const lineAt = useLines(subject, top + (count >> 1), lastLine);
  const numbers = (from: number, length: number): number[] => Array.from({ length }, (_, at) => from + at);

  const watched = numbers(top - (top % LINES_A_STEP), count + LINES_A_STEP).flatMap(
    (number) => lineAt(number)?.values ?? [],
  );
  const subscripts = useValues(watched.flatMap(({ name }) => termsOf(name)));
  const nameOf: Live['nameOf'] = (pattern) => nameFrom(pattern, (name) => subscripts.get(name)?.value);
  const readings = useValues([...new Set(watched.flatMap(({ name }) => nameOf(name) ?? []))].slice(0, MOST_NAMES));
  const error = useStatus()?.error;

  const goal = line ?? start;
  useLayoutEffect(() => {
    if (goal !== undefined) scroller.current?.scrollTo({ top: (goal - firstLine - LINES_ABOVE_TARGET) * ROW });
  }, [goal, height > 0]);
  useLayoutEffect(() => {
    const firstHeight = rows.current?.firstElementChild?.clientHeight ?? ROW;
    rows.current?.style.setProperty('translate', `0 ${-Math.round(hidden * firstHeight)}px`);
  });

  return (
    <div
      class="st-scroll"
      ref={scroller}
      tabIndex={0}
      role="region"
      aria-label={`Source of ${subject.program ?? subject.routine}`}
    >
      <div style={{ height: `${(total - 1) * ROW + height}px`, '--digits': String(lastLine).length }}>
        <div class="st-window" style={{ height: `${height}px` }}>
          <div ref={rows}>
            {numbers(top, Math.max(0, count)).map((number) => (
              <StLine
                key={number}
                number={number}
                line={lineAt(number)}
                live={{ readings, nameOf }}
                isTarget={number === line}
                isError={error?.file === file && error.line === number}
              />
            ))}
          </div>
        </div>
      </div>
    </div>
  );
}

export function StView(props: StProps): VNode {
  const { subject, line } = props;
  const { data: listing, error } = useFetched<Listing>(sourcePath({ ...subject, instance: undefined }, 1, 0));
  if (!listing) return error ? <Notice tone="danger">{error}</Notice> : <Empty>Reading the source…</Empty>;
  const instance = listing.instances.find((name) => name === subject.instance) ?? listing.instance;
  return (
    <>
      {instance !== undefined && (
        <label class="row st-instance">
          Values of
          <select
            value={instance}
            onChange={({ currentTarget }) =>
              location.assign(sourceLink({ ...subject, instance: currentTarget.value }, line))
            }
          >
            {listing.instances.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        </label>
      )}
      <Lines {...props} subject={{ ...subject, instance }} listing={listing} />
      <div class="st-legend small muted">
        <span class="st-name on">On</span>
        <span class="st-name off">Off</span>
        <span>Values are from the end of the scan.</span>
      </div>
    </>
  );
}
