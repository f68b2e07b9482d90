import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Doubt, Rung, RungState } from '../../ladder/types';
import { classes } from '../components';
import { ElementCell } from './cells';
import { FOOT, HEADING, MARGIN, ROW, WIRE } from './geometry';
import { layOut } from './layout';
import { ElementSymbol, levelName } from './symbols';

const DOUBTS: Partial<Record<Doubt, string>> = {
  routine: 'runs only when called',
  jumped: 'may be jumped over',
};

interface RungProps {
  rung: Rung;
  rows: number;
  state?: RungState;
  /** The units that fit between the rails, and the pixels of one. */
  room: number;
  unit: number;
  /** The line that was asked for, if this rung has it. */
  target?: number;
}

export function RungView({ rung: { line, step, headings, net }, rows, state, room, unit, target }: RungProps): VNode {
  const { width, elements, wires } = layOut(net, room, state);
  const [right, bottom] = [width * unit, rows * ROW + FOOT];
  const remark = state?.rail === 0 ? 'master control is off' : state?.doubt && DOUBTS[state.doubt];
  const scroller = useRef<HTMLDivElement>(null);
  // A wide rung opens at the element that was asked for, or else at its outputs.
  useLayoutEffect(() => {
    if (width <= room) return;
    const wanted = elements.find(({ element }) => element.line === target);
    scroller.current?.scrollTo({ left: wanted ? (wanted.x + wanted.width - room) * unit : right });
  }, [target, room]);
  return (
    <section class={classes('rung', target !== undefined && 'target')} aria-label={`Rung at line ${line}`}>
      {headings.map(({ kind, text }, at) => (
        <div key={at} class={`rung-heading ${kind}`} style={{ height: `${HEADING}px` }}>
          <span>{kind === 'listing' ? `Not drawn: ${text}` : text}</span>
        </div>
      ))}
      <div class="rung-body" style={{ height: `${bottom}px` }}>
        <div class="rung-number">
          <span title="Line">{line}</span>
          {step !== undefined && <span title="Step">({step})</span>}
        </div>
        <div class="rung-scroll" ref={scroller} style={{ padding: `0 ${MARGIN}px` }}>
          <div class="rung-canvas" style={{ width: `${right}px` }}>
            <svg width={right} height={bottom} aria-hidden="true">
              <path class={`wire rail ${levelName(state?.rail)}`} d={`M0 0V${bottom}`} />
              <path class="wire rail off" d={`M${right} 0V${bottom}`} />
              {wires.map(({ from, to, power }, at) => (
                <path
                  key={at}
                  class={`wire ${levelName(power)}`}
                  d={`M${from[0] * unit} ${from[1] * ROW + WIRE}L${to[0] * unit} ${to[1] * ROW + WIRE}`}
                />
              ))}
              {elements.map((placed) => (
                <ElementSymbol
                  key={placed.element.id}
                  placed={placed}
                  state={state?.elements[placed.element.id]}
                  unit={unit}
                />
              ))}
            </svg>
            {elements.map((placed) => (
              <ElementCell
                key={placed.element.id}
                placed={placed}
                state={state?.elements[placed.element.id]}
                unit={unit}
                isTarget={placed.element.line === target}
              />
            ))}
            {remark && <span class="rung-remark">{remark}</span>}
          </div>
        </div>
      </div>
    </section>
  );
}
