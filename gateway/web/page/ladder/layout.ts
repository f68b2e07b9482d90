// Places a rung on a grid. Across, a unit is half a contact; down, it is a row.
import type { LadderElement, Level, Net, RungState } from '../../ladder/types';

export interface Placed {
  readonly element: LadderElement;
  readonly x: number;
  readonly row: number;
  readonly width: number;
  /** The power on its left. */
  readonly feed: Level;
}

export interface Wire {
  readonly from: readonly [x: number, row: number];
  readonly to: readonly [x: number, row: number];
  readonly power: Level;
}

export interface Drawing {
  readonly width: number;
  readonly elements: readonly Placed[];
  readonly wires: readonly Wire[];
}

export const isOutput = ({ kind }: LadderElement): boolean => kind === 'coil' || kind === 'box';

/** A comparison is drawn without its LD, AND or OR. */
export const titleOf = ({ kind, mnemonic }: LadderElement): string =>
  kind === 'test' ? mnemonic.replace(/^(?:LD|AND|OR)/, '') : mnemonic;

function widthOf(net: Net): number {
  if ('parts' in net) {
    const widths = net.parts.map(widthOf);
    return widths.reduce((all, each) => (net.kind === 'series' ? all + each : Math.max(all, each)), 0);
  }
  if (net.kind === 'box' || net.kind === 'test') return (titleOf(net).length > 4 ? 2 : 1) + 2 * net.operands.length;
  return net.kind === 'filter' && net.operands.length === 0 ? 1 : 2;
}

const either = (left: Level, right: Level): Level => (left === 1 || right === 1 ? 1 : left === 0 ? right : null);

/** Outputs stand at the right rail, which is at `room` unless the rung needs more. */
export function layOut(net: Net, room: number, state: RungState | undefined): Drawing {
  const width = Math.max(room, widthOf(net));
  const elements: Placed[] = [];
  const wires: Wire[] = [];

  function place(part: Net, x: number, row: number, feed: Level): { x: number; rows: number; power: Level } {
    if (!('parts' in part)) {
      const power = state?.elements[part.id]?.power ?? null;
      const own = widthOf(part);
      const left = isOutput(part) ? width - own : x;
      if (left > x) wires.push({ from: [x, row], to: [left, row], power });
      elements.push({ element: part, x: left, row, width: own, feed: isOutput(part) ? power : feed });
      return { x: left + own, rows: 1, power };
    }
    if (part.kind === 'series') {
      return part.parts.reduce(
        (soFar, each) => {
          const next = place(each, soFar.x, row, soFar.power);
          return { ...next, rows: Math.max(soFar.rows, next.rows) };
        },
        { x, rows: 1, power: feed },
      );
    }
    const right = part.kind === 'parallel' ? x + widthOf(part) : width;
    let [rows, lastRow, power]: [number, number, Level] = [0, row, 0];
    for (const each of part.parts) {
      lastRow = row + rows;
      const end = place(each, x, lastRow, feed);
      if (end.x < right) wires.push({ from: [end.x, lastRow], to: [right, lastRow], power: end.power });
      rows += end.rows;
      power = either(power, end.power);
    }
    if (lastRow > row && x > 0) wires.push({ from: [x, row], to: [x, lastRow], power: feed });
    if (lastRow > row && part.kind === 'parallel') wires.push({ from: [right, row], to: [right, lastRow], power });
    return { x: right, rows, power };
  }

  place(net, 0, 0, state?.rail ?? null);
  return { width, elements, wires };
}
