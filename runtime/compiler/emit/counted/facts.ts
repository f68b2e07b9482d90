// What stays the same, what cannot fail and what moves with the counter in the body of a FOR.
import { isScalar, sizeOf } from '../../../memory/data-types';
import { isFloat } from '../../check/constants';
import type { Action, Assignment, Place, Statement, Subscript, Value } from '../../ir';
import { Walker } from '../../lint/walk';
import { overruns } from '../addresses';
import { isOrdinaryMemory, mayOverlap, placesIn, variableKey } from '../loop-locals';

export type For = Extract<Action, { kind: 'for' }>;

/** Keeps the product of a slope and a step exact. */
const STEEPEST = 1 << 15;

const isWhole = ({ type }: Value): boolean => isScalar(type) && !isFloat(type.kind);

/** What a conversion between whole numbers converts, whether it was written or implied. */
export function converted(value: Value): Value | undefined {
  if (value.kind === 'intrinsic') return value.meaning === 'resize' ? value.operands[0] : undefined;
  return value.kind === 'convert' && isWhole(value) ? value.operand : undefined;
}

/** The values that it is made from, or nothing if it can fail by itself or does more than give a result. */
function partsOf(value: Value): readonly Value[] | undefined {
  switch (value.kind) {
    case 'constant':
    case 'load':
      return isScalar(value.type) ? [] : undefined;
    case 'binary': {
      const { operator, left, right } = value;
      const mayDivideByZero = (operator === '/' || operator === 'MOD') && !(right.kind === 'constant' && right.value);
      return isWhole(left) && !mayDivideByZero ? [left, right] : undefined;
    }
    case 'unary':
    case 'convert':
      return isWhole(value) ? [value.operand] : undefined;
    case 'intrinsic':
      return value.meaning && value.operands;
    case 'after':
      return value.isHeld ? [...value.statements.map((held) => (held as Assignment).value), value.value] : undefined;
    default:
      return undefined;
  }
}

/** The same for two values only when they are worked out in the same way from the same places. */
export function valueKey(value: Value): string | undefined {
  if (value.kind === 'constant') return `${value.type.kind}#${value.value}`;
  if (value.kind === 'load') return placeKey(value.place);
  const parts = partsOf(value)?.map(valueKey);
  const operation = 'operator' in value ? value.operator : 'meaning' in value ? value.meaning : value.kind;
  return parts?.every(Boolean) ? `${value.type.kind} ${operation}(${parts.join()})` : undefined;
}

export function placeKey(place: Place): string | undefined {
  const first = variableKey({ ...place, subscripts: [] });
  const keys = place.subscripts.map(({ value, from, stride }) => [valueKey(value), from, stride]);
  return first && keys.every(([key]) => key) ? `${first}[${keys.join(';')}]` : undefined;
}

export function isSameValue(one: Value, other: Value): boolean {
  const key = valueKey(one);
  return key !== undefined && key === valueKey(other);
}

/** Of an innermost FOR with a constant step, whose counter and variables no other code can touch while it runs. */
export class LoopFacts {
  /** How far each subscript moves in a turn, for those that can be checked before the turns are made. */
  readonly advances = new Map<Subscript, number>();
  private readonly invariants = new Map<Value, boolean>();

  private constructor(
    readonly counter: Place,
    readonly step: number,
    /** Infinity unless both bounds are constants. */
    readonly mostTurns: number,
    private readonly places: readonly Place[],
    readonly written: readonly Place[],
  ) {
    // Inner subscripts come later, and one that is read from an array must wait for that array's own check.
    for (const subscript of places.flatMap(({ subscripts }) => subscripts).reverse()) {
      const slope = this.slopeOf(innermost(subscript.value).value);
      if (slope !== undefined) this.advances.set(subscript, slope * step);
    }
  }

  static of({ variable, from, to, by, body }: For): LoopFacts | undefined {
    const places = placesIn(body);
    if (!places || by.kind !== 'constant' || Math.abs(by.value) > STEEPEST) return undefined;
    const written: Place[] = [];
    let isInnermost = true;
    new Walker({
      statement(statement) {
        if (statement.kind === 'assign') written.push(statement.target);
        else if ('body' in statement) isInnermost = false;
      },
    }).statements(body);
    if (!isInnermost || !variableKey(variable) || !isOrdinaryMemory(variable)) return undefined;
    if (written.some((place) => mayOverlap(place, variable))) return undefined;
    const span = from.kind === 'constant' && to.kind === 'constant' ? Math.abs(to.value - from.value) : Infinity;
    const facts = new LoopFacts(variable, by.value, span / Math.abs(by.value) + 1, places, [variable, ...written]);
    return facts.isUnshared(variable) && !overruns(variable) ? facts : undefined;
  }

  isCounter(value: Value): boolean {
    return value.kind === 'load' && variableKey(value.place) === variableKey(this.counter);
  }

  /** Whether it is a plain variable that the body reaches by no other name. */
  isUnshared(place: Place): boolean {
    const key = variableKey(place);
    return key !== undefined && !this.places.some((other) => variableKey(other) !== key && mayOverlap(place, other));
  }

  /** Whether reaching it cannot fail, once `advances` have been checked. */
  isInRange(place: Place): boolean {
    return !place.index && !overruns(place) && place.subscripts.every((subscript) => this.advances.has(subscript));
  }

  /** Whether working it out has no effect that a program could see, not even an error. */
  isHarmless(value: Value): boolean {
    if (value.kind === 'load' && !this.isInRange(value.place)) return false;
    return partsOf(value)?.every((part) => this.isHarmless(part)) ?? false;
  }

  /** Whether they cannot fail, call anything or return. */
  runsUnseen(statements: readonly Statement[]): boolean {
    return statements.every((statement) => {
      if (statement.kind === 'assign') return this.isInRange(statement.target) && this.isHarmless(statement.value);
      if (statement.kind !== 'choose') return statement.kind === 'exit' || statement.kind === 'continue';
      const { choice, branches } = statement;
      const tests = choice.kind === 'if' ? choice.conditions : [choice.selector];
      return tests.every((test) => this.isHarmless(test)) && branches.every(({ body }) => this.runsUnseen(body));
    });
  }

  /** Whether it is harmless, and the same in every turn. */
  isInvariant(value: Value): boolean {
    let isSo = this.invariants.get(value);
    if (isSo === undefined) {
      isSo = partsOf(value)?.every((part) => this.isInvariant(part)) ?? false;
      if (isSo && value.kind === 'load') isSo = this.isSteady(value.place);
      this.invariants.set(value, isSo);
    }
    return isSo;
  }

  private isSteady(place: Place): boolean {
    return (
      this.isInRange(place) &&
      place.subscripts.every((subscript) => this.advances.get(subscript) === 0) &&
      !this.written.some((other) => mayOverlap(place, other))
    );
  }

  /** What it gains, before wrapping to its type, when the counter gains 1. */
  private slopeOf(value: Value): number | undefined {
    if (this.isInvariant(value)) return 0;
    if (this.isCounter(value)) return 1;
    const source = converted(value);
    if (source) {
      // Anything else could wrap at the narrow width, which the wide result would show as a jump.
      const isExact = this.isCounter(source) && sizeOf(value.type) === 4 && value.type.kind !== 'DWORD';
      return isExact || sizeOf(source.type) === sizeOf(value.type) ? this.slopeOf(source) : undefined;
    }
    if (value.kind !== 'binary') return undefined;
    const [left, right] = [this.slopeOf(value.left), this.slopeOf(value.right)];
    if (left === undefined || right === undefined) return undefined;
    const factor = [value.left, value.right].find((side) => side.kind === 'constant')?.value ?? NaN;
    const slopes: Record<string, number> = { '+': left + right, '-': left - right, '*': (left + right) * factor };
    const slope = slopes[value.operator];
    return Math.abs(slope) <= STEEPEST ? slope : undefined;
  }
}

/** A subscript without the conversions around it, and every type that it passes through. */
export function innermost(value: Value): { value: Value; kinds: string[] } {
  const source = converted(value);
  if (!source || sizeOf(source.type) > sizeOf(value.type)) return { value, kinds: [value.type.kind] };
  const inner = innermost(source);
  return { value: inner.value, kinds: [value.type.kind, ...inner.kinds] };
}
