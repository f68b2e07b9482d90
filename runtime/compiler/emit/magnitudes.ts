// Bounds on the size of a REAL, carried through arithmetic. Powers of two are exact, so rounding cannot cross them.

export interface Magnitude {
  /** Unless it is zero, its size is from 2 ** least to 2 ** most. */
  readonly least: number;
  readonly most: number;
  readonly mayBeZero: boolean;
  readonly mayBeMinusZero: boolean;
}

/** Holds every DINT, and nearly every quantity of a machine, yet leaves room for a product of three. */
export const MODERATE: Magnitude = { least: -32, most: 32, mayBeZero: true, mayBeMinusZero: false };
export const WHOLE: Magnitude = { ...MODERATE, least: 0 };

export const isNormal = ({ least, most }: Magnitude): boolean => least >= -126 && most <= 127;

export function magnitudeOf(constant: number): Magnitude {
  const value = Math.fround(constant);
  const least = value === 0 ? 0 : Math.floor(Math.log2(Math.abs(value)));
  return { least, most: least + 1, mayBeZero: value === 0, mayBeMinusZero: Object.is(value, -0) };
}

/** Terms cancel only when both are over half of the larger, and then they leave at least one last place. */
function sum(left: Magnitude, right: Magnitude, mayBeMinusZero: boolean): Magnitude {
  const cancelled = Math.max(left.least, right.least) - 24;
  return {
    least: Math.min(cancelled, left.mayBeZero ? right.least : Infinity, right.mayBeZero ? left.least : Infinity),
    most: Math.max(left.most, right.most) + 1,
    mayBeZero: true,
    mayBeMinusZero,
  };
}

function scaled(left: Magnitude, right: Magnitude, least: number, most: number): Magnitude {
  const mayBeZero = left.mayBeZero || right.mayBeZero;
  return { least: left.least + least, most: left.most + most, mayBeZero, mayBeMinusZero: mayBeZero };
}

/** Nothing for another operator, or a divisor that may be zero. */
export function magnitudeAfter(operator: string, left: Magnitude, right: Magnitude): Magnitude | undefined {
  if (operator === '+') return sum(left, right, left.mayBeMinusZero && right.mayBeMinusZero);
  if (operator === '-') return sum(left, right, left.mayBeMinusZero);
  if (operator === '*') return scaled(left, right, right.least, right.most);
  return operator === '/' && !right.mayBeZero ? scaled(left, right, -right.most, -right.least) : undefined;
}
