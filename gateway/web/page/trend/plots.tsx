import type { RefObject, VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { TrendSeries } from '../../trend/types';
import { Button } from '../components';
import { formatCount } from '../format';
import { CursorLayer, type CursorActions } from './cursor-layer';
import { Legend } from './legend';
import { plotData } from './plot-data';
import { GAP_TITLES, indexAt, isBit, nextChange, type Recording, type Row, type Span } from './recording';
import { Strip } from './strip';
import { AXIS_PX, RIGHT_PX, type StripKind } from './strip-options';
import { durationText, timeText } from './times';

const SHORTEST_VIEW_MS = 10;
const SNAP_PX = 5;

interface Props {
  recording: Recording;
  view: Span;
  oneScale: boolean;
  /** `sampling`: the last row is the present. `idle`: it is live, but no scans come. */
  state: 'sampling' | 'idle' | 'still';
  /** It makes a live trend stand still. */
  look: (view: Span) => void;
  remove?: (name: string) => void;
}

type Pen = TrendSeries & { column: number };

function stripsOf(series: readonly TrendSeries[], oneScale: boolean): { kind: StripKind; pens: Pen[] }[] {
  const pens = series.flatMap((each, column) => (each.error === undefined ? { ...each, column } : []));
  const numbers = pens.filter((pen) => !isBit(pen));
  return [
    ...pens.filter(isBit).map((pen) => ({ kind: 'bit' as const, pens: [pen] })),
    ...(oneScale && numbers.length > 0 ? [numbers] : numbers.map((pen) => [pen])).map((group) => ({
      kind: 'number' as const,
      pens: group,
    })),
  ];
}

function useWidth(element: RefObject<HTMLElement | null>): number {
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => setWidth(Math.floor(contentRect.width)));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return width;
}

/** A row within reach of the time, or else the values that hold then. */
function rowNear(rows: readonly Row[], time: number, reachMs: number): Row {
  const at = indexAt(rows, time);
  const [nearest] = [rows[at], rows[at + 1]]
    .filter((row) => row && !row.gap && Math.abs(row.time - time) <= reachMs)
    .sort((one, other) => Math.abs(one.time - time) - Math.abs(other.time - time));
  const held = at < rows.length - 1 ? rows[at] : undefined;
  return nearest ?? { time: Math.floor(time), values: held?.values ?? [], gap: held?.gap };
}

export function Plots({ recording, view, oneScale, state, look, remove }: Props): VNode {
  const { series, rows, trigger } = recording;
  const measured = useRef<HTMLDivElement>(null);
  const width = useWidth(measured);
  const pixels = width - AXIS_PX - RIGHT_PX;
  const viewMs = view.to - view.from;
  const scene = useMemo(
    () => ({ data: plotData(rows, series.length, view, pixels), view, trigger }),
    [rows, series, view.from, view.to, pixels, trigger],
  );

  // While the plots move, the cursor stays under the pointer. On a still it stays at its time.
  const [hover, setHover] = useState<number>();
  const [pinned, setPinned] = useState<Row>();
  useLayoutEffect(() => void (state === 'still' ? setHover(undefined) : setPinned(undefined)), [state]);
  const rowAt = (place: number): Row => rowNear(rows, view.from + place * viewMs, (SNAP_PX * viewMs) / pixels);
  const isInView = (row?: Row): row is Row => row !== undefined && row.time >= view.from && row.time <= view.to;
  const cursor =
    state === 'still' ? (isInView(pinned) ? pinned : undefined) : hover === undefined ? undefined : rowAt(hover);
  const shown = cursor ?? (state === 'sampling' ? rows.at(-1) : undefined);

  function lookAt(start: number, wantedMs: number): void {
    const ms = Math.min(Math.max(Math.round(wantedMs), SHORTEST_VIEW_MS), recording.to - recording.from);
    const from = Math.max(recording.from, Math.min(Math.round(start + (wantedMs - ms) / 2), recording.to - ms));
    look({ from, to: from + ms });
  }
  const actions: CursorActions = {
    point: (place) => (state === 'still' ? place !== undefined && setPinned(rowAt(place)) : setHover(place)),
    select: (from, to) => lookAt(view.from + from * viewMs, (to - from) * viewMs),
    zoom(factor) {
      const centre =
        cursor?.time ??
        (trigger !== undefined && isInView({ time: trigger, values: [] }) ? trigger : view.from + viewMs / 2);
      lookAt(centre - (centre - view.from) * factor, viewMs * factor);
    },
    fit: () => look(recording),
    step(direction) {
      const time = cursor?.time ?? (direction > 0 ? view.from - 1 : view.to);
      const exact = cursor ? rows.indexOf(cursor) : -1;
      const row = nextChange(rows, exact >= 0 ? exact : indexAt(rows, time) + (direction > 0 ? 0 : 1), direction);
      if (!row) return;
      const { time: found } = row;
      lookAt(isInView(row) ? view.from : found - viewMs / 2, viewMs);
      setPinned(row);
    },
  };

  return (
    <>
      <div class="trend-bar row">
        <output class="grow" aria-label="Cursor" aria-live={state === 'still' ? 'polite' : 'off'}>
          {cursor ? (
            <>
              <strong class="mono">{timeText(recording, cursor.time)}</strong>
              {cursor.scan !== undefined && ` · scan ${formatCount(cursor.scan)}`}
              {cursor.gap && ` · ${GAP_TITLES[cursor.gap]}`}
            </>
          ) : (
            <span class="muted">
              {durationText(viewMs)}
              <span class="wide-only"> in view. Point for values, drag to zoom.</span>
            </span>
          )}
        </output>
        <div class="trend-buttons">
          <Button kind="quiet" icon="left" label="Previous change" onClick={() => actions.step(-1)} />
          <Button kind="quiet" icon="right" label="Next change" onClick={() => actions.step(1)} />
          <Button kind="quiet" label="Zoom in" onClick={() => actions.zoom(0.5)}>
            +
          </Button>
          <Button kind="quiet" label="Zoom out" onClick={() => actions.zoom(2)}>
            −
          </Button>
          <Button kind="quiet" label="Show all" onClick={actions.fit}>
            All
          </Button>
        </div>
      </div>
      <div class="trend-strips">
        {stripsOf(series, oneScale).map(({ kind, pens }) => (
          <div key={pens[0].column} class="trend-strip">
            <div class="trend-legends">
              {pens.map((pen, at) => (
                <Legend
                  key={pen.column}
                  series={pen}
                  level={shown?.values[pen.column] ?? null}
                  pen={pens.length > 1 ? at : undefined}
                  remove={remove}
                />
              ))}
            </div>
            {pixels > 0 && <Strip kind={kind} pens={pens} scene={scene} width={width} />}
          </div>
        ))}
        <div class="trend-strip trend-axis">
          <div ref={measured}>{pixels > 0 && <Strip kind="time" pens={[]} scene={scene} width={width} />}</div>
        </div>
        <CursorLayer place={cursor && (cursor.time - view.from) / viewMs} actions={actions} />
      </div>
    </>
  );
}
