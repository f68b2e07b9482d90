// A list program as live rungs. Only those in view are in the document.
import './ladder.css';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { Doubt, LadderOutline } from '../../ladder/types';
import { classes, Empty, Notice } from '../components';
import { useFetched } from '../live';
import { programLink } from '../navigation';
import { Footer } from './footer';
import { firstRung, MARGIN, ROW, topsOf } from './geometry';
import { RungView } from './rung';
import { programPath, useRungs } from './use-rungs';

const NARROW = 600;
const OVERSCAN = 2 * ROW;
const DOUBTS: Partial<Record<Doubt, string>> = {
  'not-running': 'The CPU is not in RUN, so no power flow is shown.',
  'not-scanned': 'This program does not run in every scan, so no power flow is shown.',
};

interface LadderProps {
  program: string;
  /** Scrolls to the rung that has this line, and marks it. */
  line?: number;
}

function RungList({ program, line, outline }: LadderProps & { outline: LadderOutline }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const [view, setView] = useState({ top: 0, width: 0, height: 0 });
  const tops = useMemo(() => topsOf(outline), [outline]);
  const count = outline.rungs.length;
  const target = line === undefined ? undefined : firstRung(count, (rung) => outline.rungs[rung][0] >= line);

  function measure(): void {
    const { scrollTop: top = 0, clientWidth: width = 0, clientHeight: height = 0 } = scroller.current ?? {};
    setView({ top, width, height });
  }
  useLayoutEffect(() => {
    const observer = new ResizeObserver(measure);
    if (scroller.current) observer.observe(scroller.current);
    return () => observer.disconnect();
  }, []);
  function showTarget(): void {
    if (target !== undefined) scroller.current?.scrollTo({ top: tops[target] - ROW });
    measure();
  }
  useLayoutEffect(showTarget, [line]);
  function goTo(wanted: number): void {
    if (wanted === line) showTarget();
    else location.hash = programLink(program, wanted);
  }

  const first = firstRung(count, (rung) => tops[rung + 1] > view.top - OVERSCAN);
  const last = firstRung(count, (rung) => tops[rung + 1] >= view.top + view.height + OVERSCAN);
  const rungs = useRungs(program, outline.version, first, last);
  const numbers = Array.from({ length: last - first + 1 }, (_, at) => first + at);
  const doubt = numbers.map((number) => rungs.state(number)?.doubt).find((each) => each && DOUBTS[each]);
  const notice = rungs.error ?? (doubt && DOUBTS[doubt]);

  const [gutter, least] = view.width < NARROW ? [40, 42] : [56, 54];
  const between = Math.max(view.width - gutter - 2 * MARGIN - 8, least);
  const room = Math.floor(between / least);
  const unit = Math.floor(between / room);
  return (
    <div
      class={classes('ladder', view.width < NARROW && 'narrow')}
      style={{ '--gutter': `${gutter}px`, '--unit': `${unit}px` }}
    >
      {notice && <Notice tone={rungs.error ? 'danger' : 'warn'}>{notice}</Notice>}
      <div
        class="ladder-scroll"
        ref={scroller}
        onScroll={measure}
        tabIndex={0}
        role="region"
        aria-label={`Ladder of ${program}`}
      >
        <div class="ladder-rungs" style={{ height: `${tops[count]}px` }}>
          {numbers.map((number) => {
            const rung = rungs.rung(number);
            return (
              <div key={number} class="ladder-slot" style={{ top: `${tops[number]}px` }}>
                {rung && (
                  <RungView
                    rung={rung}
                    rows={outline.rungs[number][1]}
                    state={rungs.state(number)}
                    room={room}
                    unit={unit}
                    target={number === target ? line : undefined}
                  />
                )}
              </div>
            );
          })}
        </div>
      </div>
      <Footer goTo={goTo} />
    </div>
  );
}

/** Fills the height that its parent gives it. */
export function LadderView({ program, line }: LadderProps): VNode {
  const { data, error } = useFetched<LadderOutline>(`${programPath(program)}/ladder`);
  if (error) return <Notice tone="danger">{error}</Notice>;
  if (!data) return <Empty>Drawing the rungs…</Empty>;
  if (data.rungs.length === 0) return <Empty>This program has no rungs.</Empty>;
  return <RungList key={program} program={program} line={line} outline={data} />;
}
