// The operators in the form of functions, and the functions of real numbers.
import { ErrorCode } from '../../instructions/error-codes';
import type { BinaryOperator } from '../../language/syntax';
import type { Scalar } from '../../memory/data-types';
import { isNumber, tryCoerce } from '../check/coercion';
import { isFloat, untypedInteger, untypedReal } from '../check/constants';
import { checkBinary, checkUnary } from '../check/operators';
import { wrapped } from '../emit/access';
import { FORMATS, type FloatKind } from '../emit/floats';
import type { Value } from '../ir';
import { select, when } from '../wasm/code';
import { i32, ZERO } from '../wasm/operations';
import {
  argumentAs,
  inline,
  INPUT,
  isBare,
  isConstant,
  plain,
  refuseArgument,
  SECOND_INPUT,
  signedLike,
  withHeld,
  type CallSite,
  type FunctionTable,
  type StandardFunction,
} from './definition';
import { hosted } from './hosted';
import { MATHS_ROUTINES } from './routines/maths';

/** A REAL or an LREAL. A word device is read as a REAL, and a whole number is widened. */
export function floatOf(site: CallSite, source: Value): Value | undefined {
  const value = plain(site, source);
  if (!isNumber(value.type)) return refuseArgument(site, value, 'a number');
  if (isBare(value)) return argumentAs(site, value, 'LREAL');
  const isDevice = value.kind === 'load' && value.place.untyped && value.type.kind === 'INT';
  return argumentAs(site, value, isDevice || tryCoerce(value, { kind: 'REAL' }) ? 'REAL' : 'LREAL');
}

function floatFunction(make: (site: CallSite, value: Value, kind: FloatKind) => Value): StandardFunction {
  return {
    parameters: [INPUT],
    build(site, [source]) {
      const value = floatOf(site, source);
      const result = value && make(site, value, value.type.kind as FloatKind);
      return result && isConstant(result) && isBare(source) ? untypedReal(result.value) : result;
    },
  };
}

function squareRoot(site: CallSite, value: Value, kind: FloatKind): Value {
  const float = FORMATS[kind].operations;
  return inline(site, kind, [value], {
    fold: (number) => (number < 0 ? undefined : Math.sqrt(number)),
    emit: (emitter, number) => [
      when(float.lt(number, float.const(0)), emitter.fail(ErrorCode.badValue)),
      float.sqrt(number),
    ],
  });
}

function absolute(site: CallSite, source: Value): Value | undefined {
  const value = plain(site, source);
  const kind = value.type.kind as Scalar;
  if (!isNumber(value.type) && kind !== 'TIME') return refuseArgument(site, value, 'a number');
  if (isConstant(value) && value.untyped) return (isFloat(kind) ? untypedReal : untypedInteger)(Math.abs(value.value));
  if (kind === 'WORD' || kind === 'DWORD') return value;
  const result = inline(site, kind, [value], {
    meaning: isFloat(kind) ? undefined : 'abs',
    fold: Math.abs,
    emit: (_, number) =>
      isFloat(kind)
        ? FORMATS[kind].operations.abs(number)
        : wrapped({ kind }, select(i32.lt(number, ZERO), i32.sub(ZERO, number), number)),
  });
  return signedLike(value, result);
}

function joined(site: CallSite, operator: BinaryOperator, values: readonly (Value | undefined)[]): Value | undefined {
  return values.reduce((left, right) => left && right && checkBinary(site, operator, left, right, site.span));
}

const pair = (operator: BinaryOperator): StandardFunction => ({
  parameters: [INPUT, SECOND_INPUT],
  build: (site, args) => joined(site, operator, args),
});

const chain = (operator: BinaryOperator): StandardFunction => ({ ...pair(operator), parameters: [], extensible: true });

/** `GT(a, b, c)` is `a > b AND b > c`. */
function comparison(operator: BinaryOperator): StandardFunction {
  const compare = (site: CallSite, values: readonly Value[]): Value | undefined =>
    joined(
      site,
      'AND',
      values.slice(1).map((right, at) => joined(site, operator, [values[at], right])),
    );
  return {
    ...chain(operator),
    build: (site, args) =>
      args.length === 2 ? compare(site, args) : withHeld(site, args, (held) => compare(site, held)),
  };
}

function timeFunction(operator: BinaryOperator): StandardFunction {
  const scales = operator === '*' || operator === '/';
  return {
    ...pair(operator),
    build: (site, [left, right]) =>
      joined(site, operator, [argumentAs(site, left, 'TIME'), scales ? right : argumentAs(site, right, 'TIME')]),
  };
}

export function arithmeticFunctions(): FunctionTable {
  const table: FunctionTable = {
    ADD: chain('+'),
    MUL: chain('*'),
    SUB: pair('-'),
    DIV: pair('/'),
    MOD: pair('MOD'),
    EXPT: {
      ...pair('**'),
      build: (site, [base, exponent]) => joined(site, '**', [isBare(base) ? base : floatOf(site, base), exponent]),
    },
    MOVE: { parameters: [INPUT], build: (_, [value]) => value },
    ADD_TIME: timeFunction('+'),
    SUB_TIME: timeFunction('-'),
    MUL_TIME: timeFunction('*'),
    DIV_TIME: timeFunction('/'),
    AND: chain('AND'),
    OR: chain('OR'),
    XOR: chain('XOR'),
    NOT: { parameters: [INPUT], build: (site, [value]) => checkUnary(site, 'NOT', value, site.span) },
    GT: comparison('>'),
    GE: comparison('>='),
    EQ: comparison('='),
    LE: comparison('<='),
    LT: comparison('<'),
    NE: pair('<>'),
    ABS: { parameters: [INPUT], build: (site, [value]) => absolute(site, value) },
    SQRT: floatFunction(squareRoot),
  };
  for (const [name, routine] of Object.entries(MATHS_ROUTINES))
    table[name] = floatFunction((site, value, kind) => hosted(site, routine, { kind }, [value]));
  return table;
}
