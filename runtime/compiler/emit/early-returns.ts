// A block that opens with `IF condition THEN RETURN; END_IF` is not called while that holds and its inputs stay as
// they are. The caller then stores nothing, and so never waits to read back a value that it has just stored.
import { isFloat } from '../check/constants';
import type { CheckedRoutine, Statement, Value } from '../ir';
import { isQuiet, load } from '../places';
import { NOTHING, type Code } from '../wasm/code';
import { i32 } from '../wasm/operations';
import { addressOf, locate } from './addresses';
import type { Halves } from './assignments';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { plainEmitter } from './forgetting';
import type { Unit } from './unit';

/** The test is copied to every call, so it must be short. */
const HEAVIEST = 40;

function cannotFail(value: Value): boolean {
  if (isFloat(value.type.kind)) return false;
  if (value.kind === 'load') return isQuiet(value.place);
  if (value.kind === 'unary' || value.kind === 'convert') return cannotFail(value.operand);
  if (value.kind !== 'binary') return value.kind === 'constant';
  return value.operator !== '/' && value.operator !== 'MOD' && cannotFail(value.left) && cannotFail(value.right);
}

/** With its coils off a block changes even when it is at rest, so POFF rules that test out. */
export function bodyOf(unit: Unit, { body, opensWithRestTest }: CheckedRoutine): readonly Statement[] {
  return opensWithRestTest && unit.canTurnCoilsOff ? body.slice(1) : body;
}

function earlyReturn([first]: readonly Statement[]): Value | undefined {
  if (first?.kind !== 'choose' || first.choice.kind !== 'if' || first.lastTaken || first.weight > HEAVIEST)
    return undefined;
  const [condition, ...others] = first.choice.conditions;
  const [then, otherwise] = first.branches.map(({ body }) => body);
  const onlyReturns = others.length === 0 && then.length === 1 && then[0].kind === 'return' && otherwise.length === 0;
  return onlyReturns && cannotFail(condition) ? condition : undefined;
}

/** Gives 0 when passing the evaluated inputs and calling would change nothing. Nothing where that is not known. */
export function callIsNeeded(
  emitter: Emitter,
  { routine, instance, inputs }: Extract<Statement, { kind: 'invoke' }>,
  halves: readonly Halves[],
): Code | undefined {
  const condition = emitter.unit.optimises ? earlyReturn(bodyOf(emitter.unit, routine)) : undefined;
  const held = inputs.map(({ target }) => load(target));
  if (!condition || !instance || instance.subscripts.length > 0 || !held.every(cannotFail)) return undefined;
  const located = locate(emitter, instance);
  const inside = plainEmitter(emitter.unit, emitter.locals, routine);
  inside.instance = addressOf(located);
  return [
    located.setup,
    i32.eqz(emitValue(inside, condition)),
    held.map((value, at) => i32.or(NOTHING, i32.xor(emitValue(emitter, value), halves[at].result as Code))),
  ];
}
