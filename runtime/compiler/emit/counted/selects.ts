// An IF that follows the data in an array is often mispredicted. A small one that cannot fail needs no branch.
import type { Statement, Value } from '../../ir';
import { load } from '../../places';
import { select } from '../../wasm/code';
import { emitValue } from '../expressions';
import { isSameValue, type LoopFacts } from './facts';

type Assign = Extract<Statement, { kind: 'assign' }>;

/** Working out both sides of a heavier one would cost more than a branch. */
const HEAVIEST = 16;

function chosen(condition: Value, then: Value, otherwise: Value): Value {
  return {
    kind: 'intrinsic',
    type: then.type as Extract<Value, { kind: 'intrinsic' }>['type'],
    operands: [condition, otherwise, then],
    meaning: 'pick',
    emit: (emitter) => select(emitValue(emitter, condition), emitValue(emitter, then), emitValue(emitter, otherwise)),
  };
}

/** One assignment that does the same, if every branch is empty or assigns to one place. */
function asAssignment(facts: LoopFacts, statement: Statement): Assign | undefined {
  if (statement.kind !== 'choose' || statement.choice.kind !== 'if' || statement.weight > HEAVIEST) return undefined;
  const { conditions } = statement.choice;
  const bodies = statement.branches.map(({ body }) => withSelects(facts, body));
  const first = bodies.flat()[0];
  if (first?.kind !== 'assign' || conditions.every((condition) => facts.isInvariant(condition))) return undefined;
  const old = load(first.target);
  const values: Value[] = [];
  for (const [only, ...others] of bodies) {
    const isFit = only?.kind === 'assign' && !only.blockedBy && isSameValue(load(only.target), old);
    if (only && (!isFit || others.length > 0)) return undefined;
    values.push(isFit ? only.value : old);
  }
  if (![old, ...conditions, ...values].every((value) => facts.isHarmless(value))) return undefined;
  const value = values.reduceRight((otherwise, then, at) => chosen(conditions[at], then, otherwise));
  return { ...first, value, weight: statement.weight };
}

export function withSelects(facts: LoopFacts, body: readonly Statement[]): Statement[] {
  return body.map((statement) => asAssignment(facts, statement) ?? statement);
}
