import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

const LEAST_DRAG_PX = 6;
const KEYS = 'Left and right arrows go from change to change, and plus and minus zoom.';

/** Places are fractions of the plots' width. */
export interface CursorActions {
  point(place: number | undefined): void;
  select(from: number, to: number): void;
  step(direction: 1 | -1): void;
  zoom(factor: number): void;
  fit(): void;
}

/** Lies over all the strips. A mouse drags to zoom; a finger moves the cursor, and can still scroll the page. */
export function CursorLayer({ place, actions }: { place: number | undefined; actions: CursorActions }): VNode {
  const [drag, setDrag] = useState<{ start: number; end: number }>();
  const widthOf = (event: Event): DOMRect => (event.currentTarget as Element).getBoundingClientRect();
  const placeOf = (event: PointerEvent): number =>
    Math.min(1, Math.max(0, (event.clientX - widthOf(event).left) / widthOf(event).width));
  const keys: Record<string, (() => void) | undefined> = {
    ArrowLeft: () => actions.step(-1),
    ArrowRight: () => actions.step(1),
    '+': () => actions.zoom(0.5),
    '-': () => actions.zoom(2),
  };
  const [from, to] = drag ? [Math.min(drag.start, drag.end), Math.max(drag.start, drag.end)] : [0, 0];
  return (
    <div
      class="trend-cursor-layer"
      role="application"
      aria-label={`Cursor. ${KEYS}`}
      tabIndex={0}
      onKeyDown={(event) => {
        const act = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
        if (act) event.preventDefault();
        act?.();
      }}
      onPointerDown={(event) => {
        actions.point(placeOf(event));
        if (event.pointerType !== 'mouse' || event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setDrag({ start: placeOf(event), end: placeOf(event) });
      }}
      onPointerMove={(event) => {
        actions.point(placeOf(event));
        if (drag) setDrag({ ...drag, end: placeOf(event) });
      }}
      onPointerUp={(event) => {
        if ((to - from) * widthOf(event).width >= LEAST_DRAG_PX) actions.select(from, to);
        setDrag(undefined);
      }}
      onPointerCancel={() => setDrag(undefined)}
      onPointerLeave={() => actions.point(undefined)}
      onDblClick={actions.fit}
    >
      {drag && <div class="trend-selection" style={{ left: `${from * 100}%`, width: `${(to - from) * 100}%` }} />}
      {place !== undefined && place >= 0 && place <= 1 && (
        <div class="trend-cursor" style={{ left: `${place * 100}%` }} />
      )}
    </div>
  );
}
