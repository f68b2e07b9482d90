// Statements that gather the turns of a loop into one variable. With whole numbers, the order makes no difference.
import { isFloat } from '../../check/constants';
import type { Place, Statement, Value } from '../../ir';
import { load } from '../../places';
import { isSameValue } from './facts';

export interface Reduction {
  readonly variable: Place;
  readonly operator: '+' | 'AND' | 'OR' | 'XOR' | 'MIN' | 'MAX';
  readonly terms: readonly Term[];
  /** Fill the scratch places that the terms read. */
  readonly held?: readonly Statement[];
}

export interface Term {
  readonly value: Value;
  readonly isSubtracted?: boolean;
}

function termsOf(value: Value, operator: Reduction['operator'], isSubtracted = false): Term[] {
  const isDifference = value.kind === 'binary' && value.operator === '-' && operator === '+';
  if (value.kind !== 'binary' || (value.operator !== operator && !isDifference)) return [{ value, isSubtracted }];
  return [
    ...termsOf(value.left, operator, isSubtracted),
    ...termsOf(value.right, operator, isSubtracted !== isDifference),
  ];
}

/** `total := total + a - b`, and the same with AND, OR and XOR. */
function chain(variable: Place, value: Value): Reduction | undefined {
  const operator = value.kind === 'binary' && (value.operator === '-' ? '+' : value.operator);
  if (operator !== '+' && operator !== 'AND' && operator !== 'OR' && operator !== 'XOR') return undefined;
  const all = termsOf(value, operator);
  const own = all.find((term) => !term.isSubtracted && isSameValue(term.value, load(variable)));
  return own && { variable, operator, terms: all.filter((term) => term !== own) };
}

/** What a choice between two values gives, if it is made by comparing the two. */
export function extremeOf(test: Value, then: Value, otherwise: Value): 'MIN' | 'MAX' | undefined {
  if (test.kind !== 'binary' || !['<', '<=', '>', '>='].includes(test.operator)) return undefined;
  const compares = (left: Value, right: Value): boolean =>
    isSameValue(test.left, left) && isSameValue(test.right, right);
  const takesLeft = compares(then, otherwise);
  if (!takesLeft && !compares(otherwise, then)) return undefined;
  return test.operator.startsWith('>') === takesLeft ? 'MAX' : 'MIN';
}

function extreme(variable: Place, test: Value, then: Value, otherwise: Value): Reduction | undefined {
  const operator = extremeOf(test, then, otherwise);
  const own = [then, otherwise].findIndex((value) => isSameValue(value, load(variable)));
  return !operator || own < 0 ? undefined : { variable, operator, terms: [{ value: own === 0 ? otherwise : then }] };
}

function ofAssignment(variable: Place, value: Value, isConditional: boolean): Reduction | undefined {
  if (value.kind === 'after' && value.isHeld) {
    const inner = ofAssignment(variable, value.value, false);
    return inner && { ...inner, held: [...value.statements, ...(inner.held ?? [])] };
  }
  if (value.kind === 'intrinsic' && value.meaning === 'pick')
    return extreme(variable, value.operands[0], value.operands[2], value.operands[1]);
  // IF ... THEN found := TRUE
  if (value.kind === 'constant' && value.type.kind === 'BOOL' && isConditional)
    return { variable, operator: value.value ? 'OR' : 'AND', terms: [{ value }] };
  return chain(variable, value);
}

/** IF a[i] > highest THEN highest := a[i] */
function ofChoice({ choice, branches }: Extract<Statement, { kind: 'choose' }>): Reduction | undefined {
  const [only, ...others] = branches.flatMap(({ body }) => body);
  if (choice.kind !== 'if' || branches.length !== 2 || branches[0].body.length === 0 || others.length > 0)
    return undefined;
  if (only.kind !== 'assign' || only.blockedBy) return undefined;
  return extreme(only.target, choice.conditions[0], only.value, load(only.target));
}

/** By its form alone: the caller must see to it that nothing else uses the variable. */
export function reductionOf(statement: Statement, isConditional: boolean): Reduction | undefined {
  const reduction =
    statement.kind === 'assign'
      ? ofAssignment(statement.target, statement.value, isConditional)
      : statement.kind === 'choose' && ofChoice(statement);
  return reduction && reduction.variable.subscripts.length === 0 && !isFloat(reduction.variable.type.kind)
    ? reduction
    : undefined;
}
