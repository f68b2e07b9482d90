// The text of an element: its operands, their values and their comments.
import type { ComponentChildren, VNode } from 'preact';
import type { ElementState, LadderElement, LadderOperand, Level } from '../../ladder/types';
import { classes } from '../components';
import { formatNumber } from '../format';
import { openDevice } from '../navigation';
import './cells.css';
import { ROW } from './geometry';
import { titleOf, type Placed } from './layout';
import { INSET, levelName } from './symbols';

const CONDUCTION: Record<string, string> = { on: 'conducts', off: 'open', unknown: 'not known' };
const DIFFERS =
  'The coil is not as this rung would have it: something else writes it, or a contact changes later in the scan.';

function show(value: ElementState['values'][number] | undefined, isString = false): string {
  if (value === null || value === undefined) return '?';
  if (typeof value === 'number') return formatNumber(value);
  return isString ? `"${value}"` : value;
}

function describe(element: LadderElement, state: ElementState | undefined): string {
  const power = `power ${levelName(state?.power)}`;
  const own =
    element.kind === 'box'
      ? power
      : element.kind === 'coil'
        ? `coil ${levelName(state?.on)}, ${power}`
        : CONDUCTION[levelName(state?.on)];
  return `${[element.mnemonic, ...element.operands.map(({ text }) => text)].join(' ')}: ${own}`;
}

interface OperandProps {
  operand: LadderOperand;
  class: string;
  children?: ComponentChildren;
}

function Operand({ operand: { text, name, device, comment }, class: kind, children }: OperandProps): VNode {
  const title = [text, device, comment].filter(Boolean).join('\n');
  const content = [<span class="ladder-name">{text}</span>, children];
  if (name === undefined) {
    return (
      <span class={`${kind} constant`} title={title}>
        {content}
      </span>
    );
  }
  return (
    <button type="button" class={kind} title={title} onClick={() => openDevice(name)}>
      {content}
    </button>
  );
}

function Comment({ operand: { device, comment }, forced }: { operand: LadderOperand; forced?: Level }): VNode {
  return (
    <span class="ladder-comment">
      {(forced === 0 || forced === 1) && <b class="ladder-forced">Forced {forced ? 'ON' : 'OFF'}</b>}
      {device && <span class="ladder-device">{device} </span>}
      {comment}
    </span>
  );
}

interface CellProps {
  element: LadderElement;
  state?: ElementState;
}

function Box({ element, state }: CellProps): VNode {
  const level = levelName(element.kind === 'test' ? state?.on : state?.power);
  return (
    <div class={`ladder-box ${level}`} style={{ inset: `8px ${INSET}px auto` }}>
      <span class="ladder-title">{titleOf(element)}</span>
      {element.operands.map((operand, at) => (
        <Operand key={at} operand={operand} class="ladder-operand">
          {operand.isLive && <span class="ladder-value">{show(state?.values[at], operand.isString)}</span>}
          <Comment operand={operand} forced={state?.forced?.[at]} />
        </Operand>
      ))}
    </div>
  );
}

function Point({ element, state }: CellProps): VNode | null {
  const [operand, setting] = element.operands;
  if (!operand) return null;
  const forced = state?.forced?.[0];
  const { on = null, power = null } = state ?? {};
  const differs = element.kind === 'coil' && on !== null && power !== null && on !== power;
  return (
    <>
      <Operand operand={operand} class={classes('ladder-point', setting && 'timed')}>
        {setting && (
          <span class="ladder-value">
            {show(state?.values[0])} / {show(state?.values[1])}
          </span>
        )}
        <Comment operand={operand} forced={forced} />
      </Operand>
      {setting && <Operand operand={setting} class="ladder-setting" />}
      {element.mnemonic === 'OUTH' && <span class="ladder-speed">H</span>}
      {differs && (
        <span class="ladder-differs" title={forced === undefined ? DIFFERS : 'The force overrides this rung.'}>
          ≠
        </span>
      )}
    </>
  );
}

interface ElementCellProps {
  placed: Placed;
  state?: ElementState;
  unit: number;
  isTarget: boolean;
}

export function ElementCell({ placed: { element, x, row, width }, state, unit, isTarget }: ElementCellProps): VNode {
  const Content = element.kind === 'box' || element.kind === 'test' ? Box : Point;
  return (
    <div
      role="group"
      aria-label={describe(element, state)}
      class={classes('ladder-cell', isTarget && 'target')}
      style={{ left: `${x * unit}px`, top: `${row * ROW}px`, width: `${width * unit}px`, height: `${ROW}px` }}
    >
      <Content element={element} state={state} />
    </div>
  );
}
