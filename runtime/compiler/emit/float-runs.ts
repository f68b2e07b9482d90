// A run of assignments with REAL arithmetic is compiled twice. One test of the values that it starts from chooses the
// copy without checks; otherwise the ordinary code runs, and raises each error in its place.
import type { Statement, Value } from '../ir';
import { call, drop, NOTHING, rare, ValueType, when, type Code, type Local } from '../wasm/code';
import { f32, i32, ZERO } from '../wasm/operations';
import { accessor } from './access';
import { locate } from './addresses';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { anyIsExtreme } from './float-guard';
import { FloatProof, isSimple, type Assign } from './float-proofs';
import { plainEmitter } from './forgetting';
import { attend, wantsAttention } from './supervision';
import { BODY, type Unit } from './unit';

export interface FloatRun {
  readonly kind: 'floats';
  readonly statements: readonly Assign[];
  readonly proof: FloatProof;
  readonly weight: number;
}

type EmitStatement = (emitter: Emitter, statement: Statement) => Code;

/** The test's fixed part costs about as much as this many checks. */
const FEWEST_CHECKS_SAVED = 6;
/** Keeps the test as short as any other code between two looks for an interrupt. */
const MOST_PREMISES = 400;
/** Bounds the size of the function that holds a run. */
const MOST_PROVEN = 400;
/** So many other assignments end a run, since compiling them twice gains nothing. */
const LONGEST_GAP = 8;
const OPERATIONS = { '+': f32.add, '-': f32.sub, '*': f32.mul, '/': f32.div };

/** Puts each run that is worth compiling twice in the place of its statements. */
export function withFloatRuns<Other extends { readonly kind: string }>(
  unit: Unit,
  pieces: readonly (Statement | Other)[],
): readonly (Statement | Other | FloatRun)[] {
  // POFF may hold any assignment back.
  if (!unit.hasVectors || unit.canTurnCoilsOff) return pieces;
  const result: (Statement | Other | FloatRun)[] = [];
  for (let start = 0; start < pieces.length;) {
    const first = pieces[start] as Statement;
    const proof =
      first.kind === 'assign' && first.value.type.kind === 'REAL' && new FloatProof(first.target.origin.kind);
    let end = start + 1;
    for (let at = start; proof && at < Math.min(pieces.length, end + LONGEST_GAP); at++) {
      const statement = pieces[at] as Statement;
      if (!isSimple(statement) || statement.target.origin.kind !== proof.origin) break;
      if (proof.add(statement)) end = at + 1;
      if (proof.proven.size === 0 || proof.proven.size >= MOST_PROVEN || proof.premises.size >= MOST_PREMISES) break;
    }
    const statements = pieces.slice(start, end) as Assign[];
    if (proof && proof.checksSaved >= FEWEST_CHECKS_SAVED)
      result.push({
        kind: 'floats',
        statements,
        proof,
        weight: statements.reduce((sum, { weight }) => sum + weight, 0),
      });
    else result.push(...statements);
    start = end;
  }
  return result;
}

/** Leaves out the checks of the proven assignments. A constant is read once, where it is first used. */
function emitUnchecked(
  emitter: Emitter,
  statements: readonly Assign[],
  { proven }: FloatProof,
  emitStatement: EmitStatement,
): Code {
  const constants = new Map<number, Local>();
  const constant = (number: number): Code => {
    const known = constants.get(number);
    if (known) return known.get;
    const local = emitter.temporary(ValueType.f32);
    constants.set(number, local);
    return local.tee(emitter.unit.module.constant(ValueType.f32, f32.const(number)));
  };
  const compute = (value: Value): Code => {
    if (value.kind === 'constant') return value.value === 0 ? f32.const(value.value) : constant(value.value);
    if (value.kind === 'unary') return f32.sub(f32.const(0), compute(value.operand));
    if (value.kind !== 'binary') return emitValue(emitter, value);
    return OPERATIONS[value.operator as keyof typeof OPERATIONS](compute(value.left), compute(value.right));
  };
  return statements.map((statement) => {
    const magnitude = proven.get(statement);
    if (!magnitude) return emitStatement(emitter, statement);
    // Adding 0 turns -0 into 0.
    const result = [compute(statement.value), magnitude.mayBeMinusZero ? f32.add(NOTHING, f32.const(0)) : NOTHING];
    return accessor(emitter, locate(emitter, statement.target)).set(result);
  });
}

/** `parts` are the run's statements, cut to the length of a function. */
export function emitFloatRun(
  emitter: Emitter,
  { proof }: FloatRun,
  parts: readonly (readonly Assign[])[],
  emitStatement: EmitStatement,
): Code {
  const { unit, owner } = emitter;
  const isExtreme = emitter.temporary();
  const test = isExtreme.set(proof.premises.size > 0 ? anyIsExtreme(emitter, proof) : ZERO);
  const checked = (inner: Emitter, part: readonly Assign[]): Code => part.map((each) => emitStatement(inner, each));
  const unchecked = (part: readonly Assign[]): Code =>
    emitter.locals.scoped(() => emitUnchecked(emitter, part, proof, emitStatement));
  if (parts.length === 1) return [test, when(isExtreme.get, rare(checked(emitter, parts[0])), unchecked(parts[0]))];
  // Code without branches compiles quickly at any length, so only the checked parts need functions of their own.
  const checkedApart = (part: readonly Assign[]): Code =>
    drop(
      call(
        unit.add(BODY, (locals) => [attend(unit), checked(plainEmitter(unit, locals, owner), part), ZERO]),
        emitter.instance,
      ),
    );
  // An interrupt may write any value, so all the parts after one are checked.
  const mustCheck = isExtreme.tee(i32.or(isExtreme.get, wantsAttention));
  return [test, parts.map((part) => when(mustCheck, rare(checkedApart(part)), unchecked(part)))];
}
