// A Universal model CPU computes only with 0 and normal numbers. Any other operand is error 4140, a result that is too
// large is error 4141, and a result that is -0 or too small becomes 0.
import type { InlineOperand, InlineSite } from '../../compiler/inline';
import { rare, ValueType, when, type Code } from '../../compiler/wasm/code';
import { f32, f64, i32, i64 } from '../../compiler/wasm/operations';
import type { KnownOperand } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import type { Operand } from '../operand';

export interface FloatFormat {
  readonly type: 'real' | 'lreal';
  /** What the mnemonics of this precision start with. */
  readonly prefix: 'E' | 'ED';
  /** What the mnemonics of conversions and functions end with. */
  readonly suffix: '' | 'D';
  readonly precision: 'single' | 'double';
  readonly leastNormal: number;
  readonly operations: typeof f32 | typeof f64;
  /** The operations on its bit pattern. */
  readonly integer: typeof i32 | typeof i64;
  readonly valueType: ValueType;
  readonly bitsOf: (value: Code) => Code;
  /** With the sign shifted out: the pattern of the least normal number, and how many patterns are normal. */
  readonly leastMagnitude: Code;
  readonly normalSpan: Code;
}

export const SINGLE: FloatFormat = {
  type: 'real',
  prefix: 'E',
  suffix: '',
  precision: 'single',
  leastNormal: 2 ** -126,
  operations: f32,
  integer: i32,
  valueType: ValueType.f32,
  bitsOf: i32.bitsOfF32,
  leastMagnitude: i32.const(1 << 24),
  normalSpan: i32.const(0xfe << 24),
};

export const DOUBLE: FloatFormat = {
  type: 'lreal',
  prefix: 'ED',
  suffix: 'D',
  precision: 'double',
  leastNormal: 2 ** -1022,
  operations: f64,
  integer: i64,
  valueType: ValueType.f64,
  bitsOf: i64.bitsOfF64,
  leastMagnitude: i64.const(1n << 53n),
  normalSpan: i64.const(0x7fen << 53n),
};

export const FLOAT_FORMATS = [SINGLE, DOUBLE] as const;

/** Floats travel between functions in here, because a fractional argument or result may be allocated. */
export const floatRegisters = new Float64Array(2);

function holdsBadFloat(format: FloatFormat, register: number): boolean {
  const value = floatRegisters[register];
  const size = Math.abs(value);
  return value === 0 ? 1 / value < 0 : !(size >= format.leastNormal && size < Infinity);
}

/** Whether a value of this format is -0, subnormal, infinite or not a number. It overwrites register 0. */
export function isBadFloat(format: FloatFormat, value: number): boolean {
  floatRegisters[0] = value;
  return holdsBadFloat(format, 0);
}

/** Reads an operand into one of `floatRegisters`. Returns false if it raises error 4140. */
export function loadRegister(format: FloatFormat, { memory, address }: Operand, register: number): boolean {
  floatRegisters[register] =
    format === SINGLE ? memory.view.getFloat32(address, true) : memory.view.getFloat64(address, true);
  return !holdsBadFloat(format, register);
}

/** Rounds register 0 and stores it. Returns OK, or error 4141 having written nothing. */
export function storeRegister(format: FloatFormat, { memory, address }: Operand): number {
  const value = format === SINGLE ? Math.fround(floatRegisters[0]) : floatRegisters[0];
  const size = Math.abs(value);
  if (!(size < Infinity)) return ErrorCode.floatOverflow;
  const kept = size < format.leastNormal ? 0 : value;
  if (format === SINGLE) memory.view.setFloat32(address, kept, true);
  else memory.view.setFloat64(address, kept, true);
  return OK;
}

/** A constant as an operand of this format holds it. */
function rounded(format: FloatFormat, value: number): number {
  return format === SINGLE ? Math.fround(value) : value;
}

/** For `predict`: whether the operand is a constant that raises error 4140. */
export function isBadConstant(format: FloatFormat, { constant }: KnownOperand | InlineOperand): boolean {
  return constant !== undefined && isBadFloat(format, rounded(format, constant));
}

/** For `predict`: error 4140 for a bad constant, and what `errorOf` says of a good one. */
export function predictFloat(format: FloatFormat, s: KnownOperand, errorOf: (value: number) => number): number {
  if (s.constant === undefined) return OK;
  return isBadConstant(format, s) ? ErrorCode.badFloat : errorOf(rounded(format, s.constant));
}

/** For `predict`: the error of storing this result. */
export function overflowError(format: FloatFormat, result: number): number {
  return Number.isFinite(rounded(format, result)) ? OK : ErrorCode.floatOverflow;
}

/** Inline: a value of this format as a double. */
export function widened(format: FloatFormat, value: Code): Code {
  return format === SINGLE ? f64.fromF32(value) : value;
}

/** Inline: a double, rounded to this format. */
export function narrowed(format: FloatFormat, value: Code): Code {
  return format === SINGLE ? f32.fromF64(value) : value;
}

/** What the inline checks need, from an instruction's site or from the compiler itself. */
type Checker = Pick<InlineSite, 'temporary' | 'fail'>;

/** Whether the exponent is all zeros or all ones. One comparison is all that an ordinary number costs. */
function isUnusual({ integer, bitsOf, leastMagnitude, normalSpan }: FloatFormat, value: Code): Code {
  return integer.geU(integer.sub(integer.shl(bitsOf(value), integer.const(1)), leastMagnitude), normalSpan);
}

/** Inline: the value, after raising error 4140 unless it is 0 or normal. */
export function checkedSource(format: FloatFormat, site: Checker, code: Code): Code {
  const value = site.temporary(format.valueType);
  const isNotZero = format.integer.ne(format.bitsOf(value.get), format.integer.const(0));
  return [when(isUnusual(format, value.tee(code)), rare(when(isNotZero, site.fail(ErrorCode.badFloat)))), value.get];
}

/** Inline: the same for an operand. A good constant costs nothing. */
export function checkedOperand(format: FloatFormat, site: Checker, operand: InlineOperand): Code {
  if (operand.checked) return operand.checked;
  const isKnownGood = operand.constant !== undefined && !isBadConstant(format, operand);
  return isKnownGood ? operand.get() : checkedSource(format, site, operand.get());
}

/** Inline: the value, after raising error 4100 if it is 0. */
export function checkedDivisor({ operations, valueType }: FloatFormat, site: Checker, code: Code): Code {
  const value = site.temporary(valueType);
  return [when(operations.eq(value.tee(code), operations.const(0)), site.fail(ErrorCode.badValue)), value.get];
}

/** Inline: the result of arithmetic, as `storeRegister` would store it. */
export function checkedResult(format: FloatFormat, site: Checker, code: Code): Code {
  const { operations } = format;
  const value = site.temporary(format.valueType);
  const overflowed = i32.eqz(operations.lt(operations.abs(value.get), operations.const(1)));
  return [
    when(
      isUnusual(format, value.tee(code)),
      rare([when(overflowed, site.fail(ErrorCode.floatOverflow)), value.set(operations.const(0))]),
    ),
    value.get,
  ];
}

/** The CPU rounds a tie away from 0, and IEEE 754 to even. With its lowest bit set, a double is never a tie. */
export const withoutTie = (double: Code): Code => f64.fromBits(i64.or(i64.bitsOfF64(double), i64.const(1)));

export const singleOfWhole = (double: Code): Code => f32.fromF64(withoutTie(double));
