// SCL and SCL2 interpolate in a table of points that starts with their count.
import { Sm } from '../../scan/special-devices';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';
import { WIDTHS, type Width } from '../support/widths';

const MAX_POINTS = 32767;
const UNSORTED = -1;
const HALF_WORD = 65536;

/** The nearest integer on the line, a half going away from 0. The product is split so that doubles hold it exactly. */
function interpolate(x: number, x0: number, y0: number, x1: number, y1: number): number {
  const span = x1 - x0;
  const rise = Math.abs(y1 - y0);
  const upper = (x - x0) * (rise >>> 16);
  const lower = (upper % span) * HALF_WORD + (x - x0) * (rise & 0xffff);
  const remainder = lower % span;
  const whole = ((upper - (upper % span)) / span) * HALF_WORD + (lower - remainder) / span;
  const direction = y1 < y0 ? -1 : 1;
  const near = y0 + direction * whole;
  const goesOn = 2 * remainder > span || (2 * remainder === span && near * direction >= 0);
  return (goesOn ? near + direction : near) | 0;
}

/** The last point whose X is at most `x`, or UNSORTED. With `toEnd`, the points after it must be in order too. */
function searchInTurn(width: Width, table: Operand, stride: number, x: number, toEnd: boolean): number {
  const count = width.read(table, 0);
  let found = 0;
  for (let point = 1; point < count; point++) {
    const next = width.read(table, 1 + point * stride);
    if (next < width.read(table, 1 + (point - 1) * stride)) return UNSORTED;
    if (next <= x) found = point;
    else if (!toEnd) break;
  }
  return found;
}

function searchByHalves(width: Width, table: Operand, stride: number, x: number): number {
  let low = 0;
  for (let high = width.read(table, 0); high - low > 1;) {
    const middle = (low + high) >> 1;
    if (width.read(table, 1 + middle * stride) <= x) low = middle;
    else high = middle;
  }
  return low;
}

function declare(width: Width, paired: boolean): Declaration {
  const stride = paired ? 2 : 1;
  const order = paired ? 'X and Y of each point' : 'every X, then every Y';
  return instruction({
    name: `${width.prefix}SCL${paired ? '' : '2'}`,
    section: paired ? '7.13.4' : '7.13.5',
    summary: `Scales s1 into d along the ${width.bits}-bit points at s2: their count, then ${order}.`,
    operands: { s1: reads(width.type), s2: reads(width.type, { block: true }), d: writes(width.type) },
    pulse: true,
    errors: [ErrorCode.badValue, ErrorCode.outOfRange],
    run({ s1, s2, d }) {
      if (!width.holds(s2, 1)) return ErrorCode.outOfRange;
      const count = width.read(s2, 0);
      if (count < 1 || count > MAX_POINTS) return ErrorCode.badValue;
      if (!width.holds(s2, 1 + 2 * count)) return ErrorCode.outOfRange;
      const x = width.read(s1, 0);
      const point = d.memory.sm(Sm.binaryScaling)
        ? searchByHalves(width, s2, stride, x)
        : searchInTurn(width, s2, stride, x, !paired);
      if (point === UNSORTED) return ErrorCode.badValue;
      const xAt = 1 + point * stride;
      const yAt = xAt + (paired ? 1 : count);
      const x0 = width.read(s2, xAt);
      if (x < x0 || (x > x0 && point === count - 1)) return ErrorCode.badValue;
      const y0 = width.read(s2, yAt);
      const y = x === x0 ? y0 : interpolate(x, x0, y0, width.read(s2, xAt + stride), width.read(s2, yAt + stride));
      width.write(d, y, 0);
      return OK;
    },
  });
}

export const SCALING: readonly Declaration[] = [true, false].flatMap((paired) =>
  WIDTHS.map((width) => declare(width, paired)),
);
