// Pixels. Every height is known from the outline, so a rung's place does not depend on those that are drawn.
import type { LadderOutline } from '../../ladder/types';

export const ROW = 84;
/** From the top of a row to its wire. */
export const WIRE = 30;
export const HEADING = 22;
/** Under a rung, for the scroll bar of a wide one. */
export const FOOT = 8;
/** Round a rail, which is drawn with a wide stroke. */
export const MARGIN = 4;

/** The top of each rung, and then the end of the last. */
export function topsOf({ rungs }: LadderOutline): number[] {
  const tops = [0];
  for (const [, rows, headings] of rungs) tops.push(tops[tops.length - 1] + rows * ROW + headings * HEADING + FOOT);
  return tops;
}

/** The first of `count` rungs that passes a test which all later ones pass too; the last if none does. */
export function firstRung(count: number, passes: (rung: number) => boolean): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
