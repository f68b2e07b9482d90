// What the operators and functions of a condition compute. Arithmetic is exact: nothing wraps at 16 or 32 bits.
import type { BinaryOperator } from '../../../runtime/language/syntax';

/** Computes a part of a condition from the values of the points. A truth is 0 or 1. */
export type Formula = (values: Float64Array) => number;
type Combine = (left: Formula, right: Formula) => Formula;
type Table = Readonly<Partial<Record<BinaryOperator, Combine>>>;

export class DivisionByZero extends Error {}

function divisor(value: number): number {
  if (value === 0) throw new DivisionByZero();
  return value;
}

/** The right side is left out when the left decides, so that it can guard a division. */
export const LOGIC: Table = {
  AND: (left, right) => (values) => left(values) && right(values),
  OR: (left, right) => (values) => left(values) || right(values),
  XOR: (left, right) => (values) => left(values) ^ right(values),
};

function bitwise(combine: (left: number, right: number) => number): Combine {
  return (left, right) => (values) => {
    const [one, other] = [left(values), right(values)];
    // The result has a sign, unless an operand is too large to have had one.
    return Math.max(one, other) >= 2 ** 31 ? combine(one, other) >>> 0 : combine(one, other);
  };
}

export const BITWISE: Table = {
  AND: bitwise((left, right) => left & right),
  OR: bitwise((left, right) => left | right),
  XOR: bitwise((left, right) => left ^ right),
};

export const COMPARISONS: Table = {
  '=': (left, right) => (values) => Number(left(values) === right(values)),
  '<>': (left, right) => (values) => Number(left(values) !== right(values)),
  '<': (left, right) => (values) => Number(left(values) < right(values)),
  '<=': (left, right) => (values) => Number(left(values) <= right(values)),
  '>': (left, right) => (values) => Number(left(values) > right(values)),
  '>=': (left, right) => (values) => Number(left(values) >= right(values)),
};

export const ARITHMETIC: Table = {
  '+': (left, right) => (values) => left(values) + right(values),
  '-': (left, right) => (values) => left(values) - right(values),
  '*': (left, right) => (values) => left(values) * right(values),
  '/': (left, right) => (values) => left(values) / divisor(right(values)),
  MOD: (left, right) => (values) => left(values) % divisor(right(values)),
  '**': (left, right) => (values) => left(values) ** right(values),
};

export const FUNCTIONS = new Map<string, { readonly takes: number; readonly make: Combine }>([
  ['ABS', { takes: 1, make: (only) => (values) => Math.abs(only(values)) }],
  ['MIN', { takes: 2, make: (left, right) => (values) => Math.min(left(values), right(values)) }],
  ['MAX', { takes: 2, make: (left, right) => (values) => Math.max(left(values), right(values)) }],
]);
