import { ErrorCode } from '../../instructions/error-codes';
import { SCALAR_BYTES, sizeOf, type Scalar } from '../../memory/data-types';
import { isInteger } from '../check/coercion';
import { constant, encodedText, INTEGER_RANGES, isFloat } from '../check/constants';
import { checkBinary } from '../check/operators';
import { wrapped } from '../emit/access';
import type { Constant, Intrinsic, Value } from '../ir';
import { DINT, INT } from '../places';
import { ValueType, when, type Code } from '../wasm/code';
import { f64, i32 } from '../wasm/operations';
import { floatOf } from './arithmetic';
import {
  argumentAs,
  inline,
  INPUT,
  plain,
  refuseArgument,
  type CallSite,
  type FunctionTable,
  type StandardFunction,
} from './definition';
import { asDouble, fromDouble, hosted } from './hosted';
import { NUMERAL_ROUTINES } from './routines/numerals';
import { textOf } from './strings';

const { formatDigits, formatDecimal, formatFloat, parseInteger, parseReal, decodeBcd, encodeBcd } = NUMERAL_ROUTINES;
const SCALARS = Object.keys(SCALAR_BYTES) as Scalar[];
/** Adding a whole half would round the largest double below it up to 1. */
const UNDER_HALF = 0.49999999999999994;

const rangeOf = (kind: Scalar): readonly [number, number] => INTEGER_RANGES[kind] as [number, number];
const setting = (value: number): Constant => constant('LREAL', value);
const isPattern = (kind: string): boolean => kind === 'WORD' || kind === 'DWORD';
const largestBcd = (bytes: number): number => (bytes === 2 ? 9999 : 99_999_999);

/** Adds `bias` away from 0, then drops the fraction. */
function toWhole(site: CallSite, value: Value, to: Scalar, bias: number): Constant | Intrinsic {
  const [least, most] = rangeOf(to);
  return inline(site, to, [value], {
    fold(number) {
      const whole = Math.trunc(number + Math.sign(number) * bias);
      return whole >= least && whole <= most ? whole : undefined;
    },
    emit(emitter, number) {
      const double = asDouble(value.type, number);
      const whole = emitter.temporary(ValueType.f64);
      return [
        whole.set(f64.trunc(f64.add(double, f64.copysign(f64.const(bias), double)))),
        when(
          i32.or(f64.lt(whole.get, f64.const(least)), f64.gt(whole.get, f64.const(most))),
          emitter.fail(ErrorCode.badValue),
        ),
        fromDouble(emitter, to, whole.get),
      ];
    },
  });
}

function convert(site: CallSite, value: Value, from: Scalar, to: Scalar): Value | undefined {
  if (to === 'BOOL') return checkBinary(site, '<>', value, constant(from, 0), site.span);
  if (isFloat(to)) {
    if (value.kind !== 'constant' && from !== 'LREAL') return { kind: 'convert', type: { kind: to }, operand: value };
    return inline(site, to, [value], {
      // A whole number that lies between two floats goes away from 0, as in DFLT.
      fold: (number) => (to === 'REAL' && !isFloat(from) ? number * (1 + Number.EPSILON) : number),
      emit: (emitter, double) => fromDouble(emitter, to, double),
    });
  }
  if (isFloat(from)) return toWhole(site, value, to, UNDER_HALF);
  if (from === 'DINT' && to === 'INT') {
    return inline(site, to, [value], {
      fold: (number) => (number === (number << 16) >> 16 ? number : undefined),
      emit: (emitter, number): Code => [
        when(i32.ne(number, i32.extend16(number)), emitter.fail(ErrorCode.badValue)),
        number,
      ],
    });
  }
  // A DWORD is a pattern of bits, so it takes no sign from an INT.
  const isWord = from === 'INT' && to === 'DWORD';
  return inline(site, to, [value], {
    meaning: 'resize',
    fold: (number) => (isWord ? number & 0xffff : number),
    emit: (_, number) => wrapped({ kind: isWord ? 'WORD' : to }, number),
  });
}

function format(site: CallSite, value: Value, from: Scalar): Value {
  const text = (length: number): { kind: 'STRING'; length: number } => ({ kind: 'STRING', length });
  if (from === 'REAL') return hosted(site, formatFloat, text(13), [value, setting(5)]);
  if (from === 'LREAL') return hosted(site, formatFloat, text(22), [value, setting(13)]);
  if (from === 'BOOL' || isPattern(from))
    return hosted(site, formatDigits, text(from === 'BOOL' ? 1 : 2 * SCALAR_BYTES[from]), [value, setting(16)]);
  return hosted(site, formatDecimal, text(from === 'INT' ? 6 : 11), [value]);
}

function parse(site: CallSite, text: Value, kind: Scalar): Value | undefined {
  if (isFloat(kind)) return hosted(site, parseReal, { kind }, [text]);
  if (kind !== 'BOOL')
    return hosted(site, parseInteger, { kind }, [text, ...[isPattern(kind) ? 16 : 10, ...rangeOf(kind)].map(setting)]);
  if (text.kind === 'load' && text.text !== undefined) return constant(kind, Number(text.text !== '0'));
  return checkBinary(site, '<>', text, encodedText(site, Buffer.from('0')), site.span);
}

type Step = (site: CallSite, value: Value) => Value | undefined;

function conversion(from: string, read: Step, make: Step): StandardFunction {
  return {
    parameters: [`${INPUT}|${from}`],
    build(site, [source]) {
      const value = read(site, source);
      return value && make(site, value);
    },
  };
}

const fromScalar = (kind: Scalar, make: Step): StandardFunction =>
  conversion(kind, (site, value) => argumentAs(site, value, kind), make);
const fromText = (make: Step): StandardFunction => conversion('STRING|STR', textOf, make);

/** A label keeps its own width, and a device has the width of `device`. */
function fromBcd(device: Scalar, make: Step): StandardFunction {
  const read: Step = (site, source) => {
    const value = plain(site, source);
    if (!isInteger(value.type)) return refuseArgument(site, value, 'a WORD or a DWORD');
    if (value.kind === 'load' && value.place.untyped && value.type.kind === 'INT')
      return argumentAs(site, value, device);
    return value.type.kind === 'INT' ? convert(site, value, 'INT', 'WORD') : value;
  };
  return conversion('BCD', read, make);
}

function truncate(site: CallSite, value: Value): Value {
  const whole = toWhole(site, value, 'DINT', 0);
  if (whole.kind === 'constant') return { ...whole, untyped: true };
  return { ...whole, adapt: (type) => (type.kind === 'INT' ? toWhole(site, value, 'INT', 0) : undefined) };
}

export function conversionFunctions(): FunctionTable {
  const decode = (site: CallSite, value: Value, type: typeof INT | typeof DINT): Value =>
    hosted(site, decodeBcd, type, [value, setting(largestBcd(sizeOf(type)))]);
  const encode = (site: CallSite, value: Value, kind: Scalar): Value =>
    hosted(site, encodeBcd, { kind }, [value, setting(largestBcd(SCALAR_BYTES[kind]))]);
  const table: FunctionTable = {
    TRUNC: conversion('REAL', floatOf, truncate),
    INT_TO_BCD: fromScalar('INT', (site, value) => encode(site, value, 'WORD')),
    DINT_TO_BCD: fromScalar('DINT', (site, value) => encode(site, value, 'DWORD')),
    BCD_TO_INT: fromBcd('WORD', (site, value) => decode(site, value, INT)),
    BCD_TO_DINT: fromBcd('DWORD', (site, value) => decode(site, value, DINT)),
  };
  for (const from of SCALARS)
    for (const to of SCALARS.filter((kind) => kind !== from))
      table[`${from}_TO_${to}`] = fromScalar(from, (site, value) => convert(site, value, from, to));
  for (const text of ['STR', 'STRING']) {
    for (const kind of SCALARS) {
      table[`${kind}_TO_${text}`] = fromScalar(kind, (site, value) => format(site, value, kind));
      table[`${text}_TO_${kind}`] = fromText((site, value) => parse(site, value, kind));
    }
    table[`BCD_TO_${text}`] = fromBcd('WORD', (site, value) =>
      hosted(site, formatDigits, { kind: 'STRING', length: 2 * sizeOf(value.type) }, [
        decode(site, value, DINT),
        setting(10),
      ]),
    );
    table[`${text}_TO_BCD`] = fromText((site, value) => {
      const number = parse(site, value, 'DINT') as Value;
      return {
        ...(encode(site, number, 'DWORD') as Constant | Intrinsic),
        adapt: (type) => (type.kind === 'WORD' ? encode(site, number, 'WORD') : undefined),
      };
    });
  }
  return table;
}
