// The 128-bit instructions of WebAssembly. Use them only where `Unit.hasVectors` is set.
import { unsigned, ValueType, type Cell, type Code } from './code';
import { binary, integerComparisons, load, store, unary } from './operations';

const simd = (number: number): Code => [0xfd, unsigned(number)];
const cellOf = (bytes: number): Cell => ({ bytes, type: ValueType.v128 });

/** A lane is a constant. A comparison gives a lane of all ones or all zeros, and a shift takes an i32. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table is its own type
const integerLanes = (size: 0 | 1 | 2, extract: number) => {
  const first = 96 + 32 * size;
  return {
    ...integerComparisons((at) => simd(35 + 10 * size + at)),
    splat: unary(simd(15 + size)),
    loadSplat: load(simd(7 + size)),
    /** Sign-extended. */
    lane: (vector: Code, lane: number): Code => [vector, simd(extract), lane],
    loadLane: (address: Code, vector: Code, lane: number, offset = 0): Code => [
      load(simd(84 + size))([address, vector], offset),
      lane,
    ],
    storeLane: (address: Code, vector: Code, lane: number, offset = 0): Code => [
      store(simd(88 + size), cellOf(1 << size))(address, vector, offset),
      lane,
    ],
    abs: unary(simd(first)),
    neg: unary(simd(first + 1)),
    shl: binary(simd(first + 11)),
    shr: binary(simd(first + 12)),
    shrU: binary(simd(first + 13)),
    add: binary(simd(first + 14)),
    sub: binary(simd(first + 17)),
    min: binary(simd(first + 22)),
    minU: binary(simd(first + 23)),
    max: binary(simd(first + 24)),
    maxU: binary(simd(first + 25)),
  };
};

/** From lanes of half the size. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table is its own type
const widening = (size: 1 | 2) => ({
  loadExtendedU: load(simd(2 * size)),
  extendLow: unary(simd(103 + 32 * size)),
  extendHigh: unary(simd(104 + 32 * size)),
  extendLowU: unary(simd(105 + 32 * size)),
  extendHighU: unary(simd(106 + 32 * size)),
  addPairsU: unary(simd(123 + 2 * size)),
  mul: binary(simd(117 + 32 * size)),
});

export const v128 = {
  /** Sixteen bytes, lowest address first. */
  const: (bytes: Iterable<number>): Code => [simd(12), ...bytes],
  load: load(simd(0)),
  /** Clears the other bytes. */
  load32: load(simd(92)),
  store: store(simd(11), cellOf(16)),
  store64: (address: Code, vector: Code, offset = 0): Code => i64x2.storeLane(address, vector, 0, offset),
  not: unary(simd(77)),
  and: binary(simd(78)),
  /** `left AND NOT right`. */
  andNot: binary(simd(79)),
  or: binary(simd(80)),
  xor: binary(simd(81)),
  select: (mask: Code, then: Code, otherwise: Code): Code => [then, otherwise, mask, simd(82)],
  anyTrue: unary(simd(83)),
};

export const i8x16 = {
  ...integerLanes(0, 21),
  /** Bytes 0 to 15 are those of `left`, and 16 to 31 those of `right`. */
  shuffle: (left: Code, right: Code, bytes: readonly number[]): Code => [left, right, simd(13), bytes],
  /** An index past 15 gives 0. */
  swizzle: binary(simd(14)),
  /** Saturates. */
  narrow: binary(simd(101)),
};

export const i16x8 = { ...integerLanes(1, 24), ...widening(1), narrow: binary(simd(133)) };

export const i64x2 = {
  storeLane: (address: Code, vector: Code, lane: number, offset = 0): Code => [
    store(simd(91), cellOf(8))(address, vector, offset),
    lane,
  ],
};

export const i32x4 = {
  ...integerLanes(2, 27),
  ...widening(2),
  /** Multiplies 16-bit lanes, and adds neighbouring products. */
  dot: binary(simd(186)),
};
