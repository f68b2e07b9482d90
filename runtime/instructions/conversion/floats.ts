// Conversions to, from and between floats: FLT, INT, ECON and their wider forms.
import { ValueType, when } from '../../compiler/wasm/code';
import { f32, f64, i32, i64 } from '../../compiler/wasm/operations';
import { instruction, reads, writes, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';
import {
  DOUBLE,
  FLOAT_FORMATS,
  SINGLE,
  checkedOperand,
  checkedResult,
  overflowError,
  predictFloat,
  singleOfWhole,
  widened,
  withoutTie,
  type FloatFormat,
} from '../support/float';
import { WIDTHS, WORD, type Width } from '../support/widths';

/** Adding it rounds to a whole number and leaves that in the low bits, in a third of the code of a conversion. */
const ROUNDER = 2 ** 52 + 2 ** 51;

function integerToFloat(width: Width, format: FloatFormat): Declaration {
  const isExact = width === WORD || format === DOUBLE;
  return instruction({
    name: `${width.prefix}FLT${format.suffix}`,
    section: format === SINGLE ? '6.3.3' : '6.3.4',
    summary: `Stores the ${width.bits}-bit integer s in d as a ${format.precision}-precision number.`,
    operands: { s: reads(width.type), d: writes(format.type) },
    pulse: true,
    errors: [],
    emit: ({ s, d }, site) =>
      site.storeChecked(d, isExact ? format.operations.fromI32(s.get()) : singleOfWhole(f64.fromI32(s.get()))),
  });
}

function floatToInteger(width: Width, format: FloatFormat): Declaration {
  const least = -(2 ** (width.bits - 1));
  const greatest = -least - 1;
  // The two pages give different codes for a number that does not fit.
  const tooLarge = format === SINGLE ? ErrorCode.badValue : ErrorCode.badFloat;
  return instruction({
    name: `${width.prefix}INT${format.suffix}`,
    section: format === SINGLE ? '6.3.5' : '6.3.6',
    summary: `Rounds the ${format.precision}-precision number s to the nearest ${width.bits}-bit integer, in d.`,
    operands: { s: reads(format.type), d: writes(width.type) },
    pulse: true,
    errors: [...new Set([tooLarge, ErrorCode.badFloat])],
    emit({ s, d }, site) {
      const value = site.temporary(ValueType.f64);
      return [
        value.set(widened(format, checkedOperand(format, site, s))),
        when(f64.gt(f64.abs(f64.add(value.get, f64.const(0.5))), f64.const(greatest + 0.5)), site.fail(tooLarge)),
        d.set(i32.fromI64(i64.bitsOfF64(f64.add(withoutTie(value.get), f64.const(ROUNDER))))),
      ];
    },
    predict: ({ s }) => predictFloat(format, s, (value) => (value < least || value > greatest ? tooLarge : OK)),
  });
}

const singleToDouble = instruction({
  name: 'ECON',
  section: '6.3.16',
  summary: 'Stores the single-precision number s in d in double precision.',
  operands: { s: reads('real'), d: writes('lreal') },
  pulse: true,
  errors: [ErrorCode.badFloat],
  emit: ({ s, d }, site) => site.storeChecked(d, f64.fromF32(checkedOperand(SINGLE, site, s))),
  predict: ({ s }) => predictFloat(SINGLE, s, () => OK),
});

const doubleToSingle = instruction({
  name: 'EDCON',
  section: '6.3.17',
  summary: 'Rounds the double-precision number s to single precision, in d.',
  operands: { s: reads('lreal'), d: writes('real') },
  pulse: true,
  errors: [ErrorCode.badFloat, ErrorCode.floatOverflow],
  emit: ({ s, d }, site) =>
    site.storeChecked(d, checkedResult(SINGLE, site, f32.fromF64(checkedOperand(DOUBLE, site, s)))),
  predict: ({ s }) => predictFloat(DOUBLE, s, (value) => overflowError(SINGLE, value)),
});

export const FLOAT_CONVERSION: Declaration[] = [
  ...[integerToFloat, floatToInteger].flatMap((declare) =>
    FLOAT_FORMATS.flatMap((format) => WIDTHS.map((width) => declare(width, format))),
  ),
  singleToDouble,
  doubleToSingle,
];
