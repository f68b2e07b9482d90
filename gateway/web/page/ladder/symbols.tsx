// The lines of contacts and coils. What conducts or is on is filled, power is thick, and the unknown is dashed.
import type { VNode } from 'preact';
import type { ElementState, Level } from '../../ladder/types';
import { ROW, WIRE } from './geometry';
import { isOutput, type Placed } from './layout';

export const levelName = (level: Level | undefined): string => (level === 1 ? 'on' : level === 0 ? 'off' : 'unknown');

const ARROWS = { rising: 'M0 7V-7M-4 -2L0 -7L4 -2', falling: 'M0 -7V7M-4 2L0 7L4 2' };
/** Of a box from the edge of its cell. */
export const INSET = 5;

interface SymbolProps {
  placed: Placed;
  state?: ElementState;
  unit: number;
}

function Shape({ placed: { element }, state }: Omit<SymbolProps, 'unit'>): VNode | null {
  const { kind, edge, isNegated } = element;
  const isUnknown = (state?.on ?? null) === null;
  const query = isUnknown && !edge && !isNegated && <text y="4.5">?</text>;
  if (kind === 'coil') {
    return (
      <>
        <circle class="body" r="10" />
        {query}
      </>
    );
  }
  if (kind === 'filter') return <path class="mark" d={edge ? ARROWS[edge] : 'M-7 9L7 -9'} transform="scale(1.3)" />;
  return (
    <>
      <rect class="gap" x="-6.5" y="-9" width="13" height="18" />
      <path class="bars" d="M-10 -10V10M10 -10V10" />
      {isNegated && <path class="mark inner" d="M-6 9L6 -9" />}
      {edge && <path class="mark inner" d={ARROWS[edge]} />}
      {query}
    </>
  );
}

export function ElementSymbol({ placed, state, unit }: SymbolProps): VNode {
  const { element, x, row, width, feed } = placed;
  const half = (width * unit) / 2;
  const isBoxed = element.kind === 'box' || element.kind === 'test';
  const reach = isBoxed ? half - INSET : element.kind === 'filter' ? 0 : 10;
  return (
    <g transform={`translate(${x * unit + half} ${row * ROW + WIRE})`}>
      <path class={`wire ${levelName(feed)}`} d={`M${-half} 0H${-reach}`} />
      <path class={`wire ${levelName(isOutput(element) ? 0 : state?.power)}`} d={`M${reach} 0H${half}`} />
      {!isBoxed && (
        <g class={`symbol ${levelName(state?.on)}`}>
          <Shape placed={placed} state={state} />
        </g>
      )}
    </g>
  );
}
