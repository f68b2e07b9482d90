// A value in eight turns at once: one vector for a 16-bit type, two for a 32-bit type, and a 16-bit mask for a BOOL.
import type { BinaryOperator } from '../../../language/syntax';
import { sizeOf, type DataType } from '../../../memory/data-types';
import type { Code } from '../../wasm/code';
import { i32, ONE, ZERO } from '../../wasm/operations';
import { i16x8, i32x4, i8x16, v128 } from '../../wasm/vectors';
import { COMPARISONS, isUnsigned, UNSIGNED } from '../expressions';

export const LANES = 8;
export const VECTOR_BYTES = 16;

/** Each may be used any number of times where it is an operand. */
export type Lanes = readonly Code[];

export const isWide = (type: DataType): boolean => sizeOf(type) === 4;
export const operationsOf = (type: DataType): typeof i16x8 | typeof i32x4 => (isWide(type) ? i32x4 : i16x8);
export const everyLane = (type: DataType, vector: Code): Lanes => (isWide(type) ? [vector, vector] : [vector]);

export function splat(type: DataType, scalar: Code): Code {
  if (type.kind === 'BOOL') return i16x8.splat(i32.sub(ZERO, scalar));
  return operationsOf(type).splat(type.kind === 'REAL' ? i32.bitsOfF32(scalar) : scalar);
}

export function loadLanes(type: DataType, address: Code): Lanes {
  if (type.kind === 'BOOL') return [i16x8.neg(i16x8.loadExtendedU(address))];
  return everyLane(type, ZERO).map((_, half) => v128.load(address, half * VECTOR_BYTES));
}

export function storeLanes(type: DataType, address: Code, lanes: Lanes): Code {
  if (type.kind === 'BOOL') return v128.store64(address, i8x16.neg(i8x16.narrow(lanes[0], lanes[0])));
  return lanes.map((vector, half) => v128.store(address, vector, half * VECTOR_BYTES));
}

const signExtended = (vector: Code): Lanes => [i32x4.extendLow(vector), i32x4.extendHigh(vector)];
const zeroExtended = (vector: Code): Lanes => [i32x4.extendLowU(vector), i32x4.extendHighU(vector)];

/** A BOOL's mask, made to fit lanes of that type. */
export const maskFor = (type: DataType, mask: Code): Lanes => (isWide(type) ? signExtended(mask) : [mask]);

export function blend(type: DataType, mask: Code, then: Lanes, otherwise: Lanes): Lanes {
  return maskFor(type, mask).map((part, half) => v128.select(part, then[half], otherwise[half]));
}

/** An INT keeps its sign, except in a DWORD. */
export const keepsSign = (from: DataType, to: DataType): boolean => from.kind === 'INT' && to.kind !== 'DWORD';

const LOW_WORDS = Array.from({ length: VECTOR_BYTES }, (_, byte) => 2 * byte - (byte & 1));

export function resize(from: DataType, to: DataType, lanes: Lanes): Lanes {
  const first = from.kind === 'BOOL' ? i16x8.shrU(lanes[0], i32.const(15)) : lanes[0];
  if (isWide(from)) return isWide(to) ? lanes : [i8x16.shuffle(first, lanes[1], LOW_WORDS)];
  if (!isWide(to)) return [first];
  return keepsSign(from, to) ? signExtended(first) : zeroExtended(first);
}

/** INTs over a constant that is not 0, as a product with its reciprocal, which is exact up to 32,768. */
export function quotients(dividends: Code, divisor: number): Code {
  const shift = 15 + Math.ceil(Math.log2(Math.abs(divisor)));
  const reciprocal = i32x4.splat(i32.const(Math.ceil(2 ** shift / Math.abs(divisor))));
  const [low, high] = zeroExtended(i16x8.abs(dividends)).map((half) =>
    i32x4.shrU(i32x4.mul(half, reciprocal), i32.const(shift)),
  );
  const signs = i16x8.shr(divisor < 0 ? v128.not(dividends) : dividends, i32.const(15));
  return i16x8.sub(v128.xor(i8x16.shuffle(low, high, LOW_WORDS), signs), signs);
}

export type Operator = BinaryOperator | 'MIN' | 'MAX';

/** Nothing for what vectors cannot do. A comparison gives masks as wide as its operands. */
export function operation(operator: Operator, type: DataType): ((left: Code, right: Code) => Code) | undefined {
  const lanes = operationsOf(type);
  const hasSign = !isUnsigned(type) && type.kind !== 'BOOL';
  if (operator in COMPARISONS) {
    const name = COMPARISONS[operator as keyof typeof COMPARISONS];
    return lanes[hasSign ? name : UNSIGNED[name]];
  }
  const [MIN, MAX] = hasSign ? [lanes.min, lanes.max] : [lanes.minU, lanes.maxU];
  const arithmetic = { '+': lanes.add, '-': lanes.sub, '*': lanes.mul };
  return { ...arithmetic, AND: v128.and, OR: v128.or, XOR: v128.xor, MIN, MAX }[operator as string];
}

/** The first lane as a scalar, still to be wrapped to its type. */
export function firstLane(type: DataType, vector: Code): Code {
  const lane = operationsOf(type).lane(vector, 0);
  return type.kind === 'BOOL' ? i32.and(lane, ONE) : lane;
}
