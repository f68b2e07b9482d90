// The numeric and memory instructions of WebAssembly, as functions from operands to code.
import { KnownLoad, KnownStore, Mark, unsigned, ValueType, Whole, type Cell, type Code } from './code';

type Unary = (value: Code) => Code;
type Binary = (left: Code, right: Code) => Code;
/** `offset` is a constant added to the address. */
type Load = (address: Code, offset?: number) => Code;
type Store = (address: Code, value: Code, offset?: number) => Code;

export const unary =
  (opcode: Code): Unary =>
  (value) => [value, opcode];
export const binary =
  (opcode: Code): Binary =>
  (left, right) => [left, right, opcode];

const knownAddress = (address: Code, offset: number): number | undefined =>
  address instanceof Whole && address.value >= 0 ? address.value + offset : undefined;

/** With no `cell`, it always reads memory. */
export const load =
  (opcode: Code, cell?: Cell): Load =>
  (address, offset = 0) => {
    const known = knownAddress(address, offset);
    if (known === undefined || !cell) return [address, opcode, 0, unsigned(offset)];
    return new KnownLoad(known, cell, [ZERO, opcode, 0, unsigned(known)]);
  };

export const store =
  (opcode: Code, cell: Cell, narrow?: Unary): Store =>
  (address, value, offset = 0) => {
    const known = knownAddress(address, offset);
    if (known === undefined) return [address, value, opcode, 0, unsigned(offset), Mark.memoryChanged];
    return [ZERO, value, new KnownStore(known, cell, [opcode, 0, unsigned(known)], narrow)];
  };

const [BYTE, WORD, DOUBLE_WORD] = [1, 2, 4].map((bytes): Cell => ({ bytes, type: ValueType.i32 }));
const EIGHT_BYTES: Cell = { bytes: 8, type: ValueType.i64 };
const SINGLE: Cell = { bytes: 4, type: ValueType.f32 };
const DOUBLE: Cell = { bytes: 8, type: ValueType.f64 };

const lowByte: Unary = (value) => [value, new Whole(0xff), 0x71];
const extend16 = unary(0xc1);

function constant64(number: bigint | number): Code {
  const bytes = [0x42];
  let value = BigInt.asIntN(64, BigInt(number));
  for (; value < -64n || value > 63n; value >>= 7n) bytes.push(Number(value & 0x7fn) | 0x80);
  bytes.push(Number(value & 0x7fn));
  return bytes;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table is its own type
export const integerComparisons = (opcode: (at: number) => Code) => ({
  eq: binary(opcode(0)),
  ne: binary(opcode(1)),
  lt: binary(opcode(2)),
  ltU: binary(opcode(3)),
  gt: binary(opcode(4)),
  gtU: binary(opcode(5)),
  le: binary(opcode(6)),
  leU: binary(opcode(7)),
  ge: binary(opcode(8)),
  geU: binary(opcode(9)),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table is its own type
const integerArithmetic = (first: number) => ({
  ctz: unary(first + 1),
  popcnt: unary(first + 2),
  add: binary(first + 3),
  sub: binary(first + 4),
  mul: binary(first + 5),
  div: binary(first + 6),
  divU: binary(first + 7),
  rem: binary(first + 8),
  remU: binary(first + 9),
  and: binary(first + 10),
  or: binary(first + 11),
  xor: binary(first + 12),
  shl: binary(first + 13),
  shr: binary(first + 14),
  shrU: binary(first + 15),
  rotl: binary(first + 16),
  rotr: binary(first + 17),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table is its own type
const floatOperations = (compare: number, first: number) => ({
  eq: binary(compare),
  ne: binary(compare + 1),
  lt: binary(compare + 2),
  gt: binary(compare + 3),
  le: binary(compare + 4),
  ge: binary(compare + 5),
  abs: unary(first),
  neg: unary(first + 1),
  ceil: unary(first + 2),
  floor: unary(first + 3),
  trunc: unary(first + 4),
  sqrt: unary(first + 6),
  add: binary(first + 7),
  sub: binary(first + 8),
  mul: binary(first + 9),
  div: binary(first + 10),
  min: binary(first + 11),
  max: binary(first + 12),
  copysign: binary(first + 13),
});

/** Signed unless the name ends in U. `div` and `rem` trap on 0, and `div` on the least value over -1: guard both. */
export const i32 = {
  const: (value: number): Code => new Whole(value | 0),
  eqz: unary(0x45),
  ...integerComparisons((at) => 0x46 + at),
  ...integerArithmetic(0x67),
  load: load(0x28, DOUBLE_WORD),
  /** For what another thread writes. */
  loadAfresh: load(0x28),
  load8U: load(0x2d, BYTE),
  load16: load(0x2e, WORD),
  load16U: load(0x2f),
  store: store(0x36, DOUBLE_WORD),
  store8: store(0x3a, BYTE, lowByte),
  /** For a value that is 0 or 1. */
  storeBit: store(0x3a, BYTE),
  store16: store(0x3b, WORD, extend16),
  extend16,
  fromI64: unary(0xa7),
  bitsOfF32: unary(0xbc),
  /** These cut off the fraction, and saturate. */
  fromF32: unary([0xfc, 0]),
  fromF64: unary([0xfc, 2]),
  fromF64U: unary([0xfc, 3]),
};

export const i64 = {
  const: constant64,
  eqz: unary(0x50),
  ...integerComparisons((at) => 0x51 + at),
  ...integerArithmetic(0x79),
  load: load(0x29),
  store: store(0x37, EIGHT_BYTES),
  fromI32: unary(0xac),
  fromI32U: unary(0xad),
  fromF64: unary([0xfc, 6]),
  bitsOfF64: unary(0xbd),
};

export const f32 = {
  const: (value: number): Code => [0x43, ...new Uint8Array(Float32Array.of(value).buffer)],
  ...floatOperations(0x5b, 0x8b),
  load: load(0x2a, SINGLE),
  store: store(0x38, SINGLE),
  fromI32: unary(0xb2),
  fromI32U: unary(0xb3),
  fromF64: unary(0xb6),
  fromBits: unary(0xbe),
};

export const f64 = {
  const: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  ...floatOperations(0x61, 0x99),
  load: load(0x2b, DOUBLE),
  store: store(0x39, DOUBLE),
  fromI32: unary(0xb7),
  fromI32U: unary(0xb8),
  fromI64: unary(0xb9),
  fromF32: unary(0xbb),
  fromBits: unary(0xbf),
};

export const memory = {
  /** The ranges may overlap. */
  copy: (to: Code, from: Code, bytes: Code): Code => [to, from, bytes, 0xfc, 10, 0, 0, Mark.memoryChanged],
  fill: (to: Code, byte: Code, bytes: Code): Code => [to, byte, bytes, 0xfc, 11, 0, Mark.memoryChanged],
};

export const ZERO: Code = i32.const(0);
export const ONE: Code = i32.const(1);
