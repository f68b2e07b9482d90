import { ErrorCode } from '../../instructions/error-codes';
import { isScalar, sizeOf, typeName, type DataType } from '../../memory/data-types';
import { hasNoSign, tryCoerce, unify } from '../check/coercion';
import { allDefined, refuse } from '../check/context';
import { checkBinary } from '../check/operators';
import { valueTypeOf } from '../emit/access';
import { emitAssignment } from '../emit/assignments';
import type { Emitter } from '../emit/emitter';
import { emitValue } from '../emit/expressions';
import type { Value } from '../ir';
import { choose, NOTHING, when, type Code } from '../wasm/code';
import { i32 } from '../wasm/operations';
import {
  argumentAs,
  countOf,
  filled,
  isBare,
  isConstant,
  plain,
  scratchPlace,
  warnOfError,
  withHeld,
  type CallSite,
  type FunctionTable,
  type StandardFunction,
} from './definition';

function inOneType(site: CallSite, values: readonly Value[]): readonly Value[] | undefined {
  const longest = values.reduce((a, b) => (sizeOf(b.type) > sizeOf(a.type) ? b : a));
  const same = isScalar(longest.type) ? unify(values) : values.map((value) => tryCoerce(value, longest.type));
  if (same && allDefined(same)) return same;
  const types = [...new Set(values.map(({ type }) => typeName(type)))].join(' and ');
  return refuse(site, 'type-mismatch', site.span, `${site.name} cannot choose among ${types}.`);
}

/** Only the option that is chosen is worked out. */
function pickAmong(
  site: CallSite,
  selector: Value,
  options: readonly Value[],
  bare: readonly Value[] | undefined,
): Value {
  const cascade = (
    emitter: Emitter,
    take: (option: Value) => Code,
    branch: (test: Code, then: Code, otherwise: Code) => Code,
  ): Code => {
    const number = emitter.temporary();
    return [
      number.set(emitValue(emitter, selector)),
      selector.type.kind === 'BOOL'
        ? NOTHING
        : when(i32.geU(number.get, i32.const(options.length)), emitter.fail(ErrorCode.badValue)),
      options.map(take).reduce((earlier, code, at) => branch(i32.eq(number.get, i32.const(at)), code, earlier)),
    ];
  };
  const operands = [selector, ...options];
  const { type } = options[0];
  if (!isScalar(type)) {
    const lengths = options.map((option) => (option.type.kind === 'STRING' ? option.type.length : 0));
    const target = scratchPlace(site, type.kind === 'STRING' ? { ...type, length: Math.max(...lengths) } : type);
    return filled(site, target, operands, (emitter) =>
      cascade(emitter, (value) => emitAssignment(emitter, { target, value }), when),
    );
  }
  const adapt = (wanted: DataType): Value | undefined => {
    const typed = bare?.map((option) => tryCoerce(option, wanted));
    return typed && allDefined(typed) ? pickAmong(site, selector, typed, undefined) : undefined;
  };
  return {
    kind: 'intrinsic',
    type,
    operands,
    adapt,
    meaning: selector.type.kind === 'BOOL' ? 'pick' : undefined,
    signless: options.every(hasNoSign),
    emit: (emitter) =>
      cascade(
        emitter,
        (option) => emitValue(emitter, option),
        (...parts) => choose(valueTypeOf(type), ...parts),
      ),
  };
}

function pick(site: CallSite, selector: Value | undefined, sources: readonly Value[]): Value | undefined {
  const values = sources.map((source) => plain(site, source));
  const options = inOneType(site, values);
  if (!selector || !options) return undefined;
  const bare = values.every(isBare) ? values : undefined;
  if (isConstant(selector)) {
    const chosen = (bare ?? options)[selector.value];
    if (chosen) return chosen;
    warnOfError(site, ErrorCode.badValue);
  }
  return pickAmong(site, selector, options, bare);
}

function extreme(site: CallSite, operator: '<' | '>', values: readonly (Value | undefined)[]): Value | undefined {
  const better = (pair: Value[]): Value | undefined => {
    const isSecond = checkBinary(site, operator, pair[1], pair[0], site.span);
    return isSecond && pick(site, isSecond, pair);
  };
  return values.reduce((best, next) => best && next && withHeld(site, [best, next], better));
}

export function selectionFunctions(): FunctionTable {
  const extremeOf = (operator: '<' | '>'): StandardFunction => ({
    parameters: [],
    extensible: true,
    build: (site, args) => extreme(site, operator, args),
  });
  const limit: StandardFunction = {
    parameters: ['MN|S1', 'IN|S2', 'MX|S3'],
    build: (site, [least, value, most]) => extreme(site, '<', [extreme(site, '>', [value, least]), most]),
  };
  return {
    SEL: {
      parameters: ['G|S1', 'IN0|S2', 'IN1|S3'],
      build: (site, [selector, ...options]) => pick(site, argumentAs(site, selector, 'BOOL'), options),
    },
    MUX: {
      parameters: ['K|N'],
      extensible: true,
      build: (site, [selector, ...options]) => pick(site, countOf(site, selector), options),
    },
    MAX: extremeOf('>'),
    MAXIMUM: extremeOf('>'),
    MIN: extremeOf('<'),
    MINIMUM: extremeOf('<'),
    LIMIT: limit,
    LIMITATION: limit,
  };
}
