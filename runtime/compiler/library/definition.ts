// What a standard function is, and the pieces that they are built from.
import type { Span } from '../../diagnostics';
import { ErrorCode, errorMeaning } from '../../instructions/error-codes';
import { isScalar, sizeOf, typeName, type DataType, type Scalar } from '../../memory/data-types';
import { Shape } from '../../memory/location';
import { accumulatorAs } from '../check/accumulators';
import { coerce, hasNoSign, isInteger } from '../check/coercion';
import { constant, fit, isFloat, wrap } from '../check/constants';
import { refuse, type Context } from '../check/context';
import { valueTypeOf } from '../emit/access';
import type { Emitter } from '../emit/emitter';
import { emitOperand } from '../emit/expressions';
import type { Constant, Intrinsic, Place, Statement, Value } from '../ir';
import { BOOL, load, placeAt } from '../places';
import type { Code } from '../wasm/code';
import { ZERO } from '../wasm/operations';

export interface CallSite extends Context {
  readonly name: string;
  readonly span: Span;
}

export interface StandardFunction {
  /** Each is its names, joined by `|`. */
  readonly parameters: readonly string[];
  /** After those, it takes two or more inputs that are numbered. */
  readonly extensible?: boolean;
  /** Gives nothing after reporting an error. */
  build(site: CallSite, args: readonly Value[]): Value | undefined;
}

export type FunctionTable = Record<string, StandardFunction>;

export const INPUT = 'IN|S|IN1|S1';
export const SECOND_INPUT = 'IN2|S2';

export const isConstant = (value: Value): value is Constant => value.kind === 'constant';
export const isBare = (value: Value): boolean => value.kind === 'constant' && value.untyped === true;

/** A device with no label, read or written as a wider type: D0 stands for D0 and D1. */
export function deviceAs(place: Place, type: DataType): Place {
  const fits = place.shape === Shape.words || (place.shape === Shape.digits && !isFloat(type.kind));
  return place.untyped && fits && isScalar(type) && sizeOf(type) > 2 ? { ...place, type } : place;
}

export function argumentAs(site: CallSite, value: Value, kind: Scalar): Value | undefined {
  const type = { kind };
  const wide = value.kind === 'load' && value.place.untyped ? load(deviceAs(value.place, type)) : value;
  return coerce(site, wide, type, site.span);
}

/** A timer or counter stands for its current value. */
export function plain(site: CallSite, value: Value): Value {
  return accumulatorAs(site.project.input.layout, value, 'value');
}

export function refuseArgument(site: CallSite, value: Value, wanted: string): undefined {
  return refuse(site, 'type-mismatch', site.span, `${site.name} needs ${wanted}, not ${typeName(value.type)}.`);
}

/** A length, a position or a choice, as a DINT. */
export function countOf(site: CallSite, source: Value): Value | undefined {
  const value = plain(site, source);
  if (!isInteger(value.type)) return refuseArgument(site, value, 'a whole number');
  return coerce(site, value, { kind: 'DINT' }, site.span, true);
}

export function warnOfError({ project, name, span }: CallSite, code: number): void {
  project.diagnostics.warn('will-fail', span, `${name} will raise error ${code} when it runs: ${errorMeaning(code)}.`);
}

/** An exact result as the CPU would hold it. Nothing if it overflows. */
export function foldedAs(kind: Scalar, value: number): Constant | undefined {
  if (!isFloat(kind)) return constant(kind, wrap(kind, value));
  return fit(constant(kind, value), kind) ?? (Math.abs(value) < 1 ? constant(kind, 0) : undefined);
}

interface Operation {
  readonly meaning?: Intrinsic['meaning'];
  /** Nothing stands for error 4100. */
  fold(...operands: number[]): number | undefined;
  /** The operands are in locals, and floats among them have been checked. */
  emit(emitter: Emitter, ...operands: Code[]): Code;
}

export function inline(
  site: CallSite,
  kind: Scalar,
  operands: readonly Value[],
  operation: Operation,
): Constant | Intrinsic {
  if (operands.every(isConstant)) {
    const exact = operation.fold(...operands.map(({ value }) => value));
    const folded = exact !== undefined && foldedAs(kind, exact);
    if (folded) return folded;
    warnOfError(site, exact === undefined ? ErrorCode.badValue : ErrorCode.floatOverflow);
  }
  return {
    kind: 'intrinsic',
    type: { kind },
    operands,
    meaning: operation.meaning,
    emit(emitter) {
      const locals = operands.map(({ type }) => emitter.temporary(valueTypeOf(type)));
      const setup = operands.map((operand, at) => locals[at].set(emitOperand(emitter, operand)));
      return [setup, operation.emit(emitter, ...locals.map((local) => local.get))];
    },
  };
}

/** The result, marked as neither signed nor unsigned if its source is so. */
export function signedLike(source: Value, result: Constant | Intrinsic): Constant | Intrinsic {
  return result.kind === 'intrinsic' ? { ...result, signless: hasNoSign(source) } : result;
}

export function scratchPlace({ project }: Context, type: DataType): Place {
  return placeAt(project.storage.scratch.take(sizeOf(type)), type);
}

export function assigning({ span }: CallSite, target: Place, value: Value): Statement {
  return { kind: 'assign', target, value, span, weight: 1 };
}

/** A value that `fill` leaves in memory. */
export function filled({ span }: CallSite, result: Place, operands: readonly Value[], fill: Intrinsic['emit']): Value {
  const value: Value = { kind: 'intrinsic', type: BOOL, operands, emit: (emitter) => [fill(emitter), ZERO] };
  return {
    kind: 'after',
    type: result.type,
    statements: [{ kind: 'evaluate', value, span, weight: 1 }],
    value: load(result),
  };
}

/** Lets `use` mention each value more than once, though it is worked out only once. */
export function withHeld(
  site: CallSite,
  values: readonly Value[],
  use: (held: Value[]) => Value | undefined,
): Value | undefined {
  const statements: Statement[] = [];
  const value = use(
    values.map((source) => {
      if (isConstant(source) || (source.kind === 'load' && source.place.subscripts.length === 0)) return source;
      const place = { ...scratchPlace(site, source.type), untyped: isInteger(source.type) && hasNoSign(source) };
      statements.push(assigning(site, place, source));
      return load(place);
    }),
  );
  const isHeld = values.every(({ type }) => isScalar(type));
  return value && statements.length > 0 ? { kind: 'after', type: value.type, statements, value, isHeld } : value;
}
