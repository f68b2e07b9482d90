// Shifts and rotations, and runs of bits as numbers.
import { sizeOf, type DataType, type Scalar } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import { isInteger, tryCoerce } from '../check/coercion';
import { refuse } from '../check/context';
import { wrapped } from '../emit/access';
import type { Constant, Intrinsic, Place, Value } from '../ir';
import { BOOL, load } from '../places';
import type { Code } from '../wasm/code';
import { i32, ONE } from '../wasm/operations';
import {
  argumentAs,
  assigning,
  countOf,
  inline,
  INPUT,
  isBare,
  isConstant,
  plain,
  refuseArgument,
  scratchPlace,
  signedLike,
  type CallSite,
  type FunctionTable,
  type StandardFunction,
} from './definition';

/** Both get the bits without a sign, and a count that is less than the width. */
interface Shift {
  fold(bits: number, count: number, width: number): number;
  emit(bits: Code, count: Code, width: number): Code;
}

/** With a word in both halves, a 32-bit rotation rotates the word. */
const doubled = (bits: Code, width: number): Code => (width === 16 ? i32.mul(bits, i32.const(0x10001)) : bits);

const SHIFTS: Record<string, Shift> = {
  SHL: { fold: (bits, count) => bits << count, emit: (bits, count) => i32.shl(bits, count) },
  SHR: { fold: (bits, count) => bits >>> count, emit: (bits, count) => i32.shrU(bits, count) },
  ROL: {
    fold: (bits, count, width) => (bits << count) | (bits >>> (width - count)),
    emit: (bits, count, width) => i32.rotl(doubled(bits, width), count),
  },
  ROR: {
    fold: (bits, count, width) => (bits >>> count) | (bits << (width - count)),
    emit: (bits, count, width) => i32.rotr(doubled(bits, width), count),
  },
};

function shifted(site: CallSite, shift: Shift, value: Value, count: Value): Constant | Intrinsic {
  const width = 8 * sizeOf(value.type);
  const kind = value.type.kind as Scalar;
  return inline(site, kind, [value, count], {
    fold: (bits, by) => shift.fold(width === 16 ? bits & 0xffff : bits, by & (width - 1), width),
    emit: (_, bits, by) =>
      wrapped(
        { kind },
        shift.emit(width === 16 ? wrapped({ kind: 'WORD' }, bits) : bits, i32.and(by, i32.const(width - 1)), width),
      ),
  });
}

function shiftFunction(shift: Shift): StandardFunction {
  return {
    parameters: [INPUT, 'N'],
    build(site, [source, by]) {
      const [value, count] = [plain(site, source), countOf(site, by)];
      if (!isInteger(value.type)) return refuseArgument(site, value, 'a word or a double word');
      if (!count) return undefined;
      if (!isBare(value)) return signedLike(value, shifted(site, shift, value, count));
      // A bare number has the width of what the result meets, and otherwise 32 bits.
      const adapt = (type: DataType): Constant | Intrinsic | undefined => {
        const typed = isInteger(type) ? tryCoerce(value, type, true) : undefined;
        return typed && shifted(site, shift, typed, count);
      };
      return { ...signedLike(value, adapt({ kind: 'DWORD' }) as Constant | Intrinsic), adapt };
    },
  };
}

function bitCount(site: CallSite, count: Value, most: number): number | undefined {
  if (isConstant(count) && count.value >= 4 && count.value <= most && count.value % 4 === 0) return count.value;
  return refuse(
    site,
    'constant-range',
    site.span,
    `${site.name} takes a constant number of bits: 4, 8 and so on to ${most}.`,
  );
}

const asDigits = (place: Place, kind: Scalar, bits: number): Place => ({
  ...place,
  type: { kind },
  shape: Shape.digits,
  detail: bits / 4,
  untyped: false,
});

type Read = (site: CallSite, source: Value, bits: number) => Value | undefined;

const gather =
  (kind: Scalar): Read =>
  (site, source, bits) =>
    source.kind === 'load' && source.place.shape === Shape.bits && source.type.kind !== 'STRUCT'
      ? load(asDigits(source.place, kind, bits))
      : refuseArgument(site, source, 'an array of BOOL or a bit device');

const scatter =
  (read: Read): Read =>
  (site, source, bits) => {
    const value = read(site, source, bits);
    if (!value) return undefined;
    const result = scratchPlace(site, { kind: 'ARRAY', element: BOOL, ranges: [{ from: 0, to: bits - 1 }] });
    const statements = [assigning(site, asDigits(result, value.type.kind as Scalar, bits), value)];
    return { kind: 'after', type: result.type, statements, value: load(result), runOfBits: true };
  };

function runFunction(most: number, make: Read): StandardFunction {
  return {
    parameters: [`${INPUT}|BITARR`, 'N'],
    build(site, [source, count]) {
      const bits = bitCount(site, count, most);
      return bits === undefined ? undefined : make(site, source, bits);
    },
  };
}

function bitOf(site: CallSite, [source, position]: readonly Value[]): Value | undefined {
  const [value, number] = [argumentAs(site, source, 'INT'), countOf(site, position)];
  if (!value || !number) return undefined;
  return inline(site, 'BOOL', [value, number], {
    fold: (bits, at) => bits >> (at & 15),
    emit: (_, bits, at) => i32.and(i32.shrU(bits, i32.and(at, i32.const(15))), ONE),
  });
}

export function bitFunctions(): FunctionTable {
  return {
    ...Object.fromEntries(Object.entries(SHIFTS).map(([name, shift]) => [name, shiftFunction(shift)])),
    BITARR_TO_INT: runFunction(16, gather('INT')),
    BITARR_TO_DINT: runFunction(32, gather('DINT')),
    INT_TO_BITARR: runFunction(
      16,
      scatter((site, value) => argumentAs(site, value, 'INT')),
    ),
    DINT_TO_BITARR: runFunction(
      32,
      scatter((site, value) => argumentAs(site, value, 'DINT')),
    ),
    CPY_BITARR: runFunction(32, scatter(gather('DINT'))),
    GET_BIT_OF_INT: { parameters: [INPUT, 'N'], build: bitOf },
  };
}
