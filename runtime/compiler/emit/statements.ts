import { isScalar } from '../../memory/data-types';
import type { Action, CheckedRoutine, Choice, Statement } from '../ir';
import { withStretches, type Stretch } from '../logic/packing';
import { addStatement } from '../logic/statement-circuits';
import { block, branch, call, drop, NOTHING, rare, returns, when, type Code, type Target } from '../wasm/code';
import { i32, ZERO } from '../wasm/operations';
import { clearBytes, copyBytes } from './access';
import { addressOf, locate, plus } from './addresses';
import { emitAssignment, splitAssignment } from './assignments';
import { bodyOf, callIsNeeded } from './early-returns';
import { Emitter, type Jump, type Owner } from './emitter';
import { emitValue, locateValue } from './expressions';
import { emitFloatRun, withFloatRuns, type FloatRun } from './float-runs';
import { branchEntries } from './forgetting';
import { blocked } from './instructions';
import { withLoopLocals } from './loop-locals';
import { emitConditionalLoop, emitFor } from './loops';
import { emitProbe } from './probes';
import { emitStretch } from './stretches';
import { attend } from './supervision';
import { BODY, FUNCTION_WEIGHT, type Unit } from './unit';

type Of<Kind> = Extract<Statement, { kind: Kind }>;
type Piece = Statement | Stretch<Statement> | FloatRun;

/** How a function that holds part of a body tells its caller to leave or repeat a loop, or to return. */
const SIGNALS: Record<Jump, number> = { exit: 1, continue: 2, return: 3 };
/** A weight counts every operand, where a list counts instructions. */
export const LONGEST_RUN = 2 * FUNCTION_WEIGHT;

const TITLES: Partial<Record<Action['kind'], string>> = {
  assign: 'an assignment',
  evaluate: 'a call',
  invoke: 'a call',
  choose: 'a condition',
};

function conditionsOf(emitter: Emitter, choice: Choice): { setup: Code; test: (branch: number) => Code } {
  if (choice.kind === 'if') return { setup: NOTHING, test: (number) => emitValue(emitter, choice.conditions[number]) };
  const selector = emitter.temporary();
  const within = ({ from, to }: { from: number; to: number }): Code =>
    from === to ? i32.eq(selector.get, i32.const(from)) : i32.leU(plus(selector.get, -from), i32.const(to - from));
  return {
    setup: selector.set(emitValue(emitter, choice.selector)),
    test: (number) =>
      choice.values[number].map((range, at) => (at === 0 ? within(range) : i32.or(NOTHING, within(range)))),
  };
}

function emitChoice(emitter: Emitter, { choice, branches, lastTaken, weight }: Of<'choose'>): Code {
  const { setup, test } = conditionsOf(emitter, choice);
  const entry = branchEntries(emitter, branches, lastTaken);
  const body = (number: number): Code => [
    entry(number),
    emitStatements(emitter, branches[number].body, weight > 2 * LONGEST_RUN ? 'apart' : undefined),
  ];
  const otherwise = branches.length - 1;
  if (otherwise === 1) return [setup, when(test(0), body(0), body(1))];
  const tried = (end: Target): Code =>
    branches
      .slice(0, otherwise)
      .map((_, number) => emitter.locals.scoped(() => when(test(number), [body(number), branch(end)])));
  return [setup, block((end) => [tried(end), body(otherwise)])];
}

function routineFunction(unit: Unit, routine: CheckedRoutine): number {
  return unit.once(routine, BODY, (locals) => [
    emitStatements(new Emitter(unit, locals, routine, () => returns(ZERO)), bodyOf(unit, routine)),
    ZERO,
  ]);
}

function emitInvocation(emitter: Emitter, invocation: Of<'invoke'>): Code {
  const { routine, instance, before, inputs, outputs } = invocation;
  const halves = inputs.map((input) => splitAssignment(emitter, input));
  const passing = [emitStatements(emitter, before, 'inline'), halves.map(({ store }) => store())];
  const located = instance && locate(emitter, instance);
  const calling = [
    passing,
    located?.setup ?? NOTHING,
    drop(call(routineFunction(emitter.unit, routine), located ? addressOf(located) : ZERO)),
  ];
  const isNeeded = callIsNeeded(emitter, invocation, halves);
  return [
    halves.map(({ evaluate }) => evaluate),
    isNeeded ? when(isNeeded, rare(calling)) : calling,
    outputs.map((output) => emitAssignment(emitter, output)),
  ];
}

/** Under master control an assignment acts as its ladder form would: a bit goes off like a coil, and a word holds. */
function emitControlledAssignment(emitter: Emitter, statement: Of<'assign'>): Code {
  const assign = emitAssignment(emitter, statement);
  const isBlocked = 'blockedBy' in statement && blocked(emitter, statement.blockedBy);
  if (!isBlocked) return assign;
  if (statement.value.type.kind !== 'BOOL') return when(i32.eqz(isBlocked), assign);
  return when(
    isBlocked,
    emitAssignment(emitter, { ...statement, value: { kind: 'constant', type: { kind: 'BOOL' }, value: 0 } }),
    assign,
  );
}

function emitAction(emitter: Emitter, statement: Statement): Code {
  switch (statement.kind) {
    case 'assign':
      return emitControlledAssignment(emitter, statement);
    case 'evaluate': {
      const { value } = statement;
      if (value.kind === 'after') return emitStatements(emitter, value.statements, 'inline');
      return isScalar(value.type) ? drop(emitValue(emitter, value)) : locateValue(emitter, value).setup;
    }
    case 'reset': {
      const { target, template, bytes } = statement;
      const to = locate(emitter, target);
      return template === undefined ? clearBytes(to, bytes) : copyBytes(to, { base: ZERO, offset: template }, bytes);
    }
    case 'invoke':
      return emitInvocation(emitter, statement);
    case 'choose':
      return emitChoice(emitter, statement);
    case 'for':
    case 'while':
    case 'repeat': {
      const build = (): Code =>
        statement.kind === 'for' ? emitFor(emitter, statement) : emitConditionalLoop(emitter, statement);
      return statement.weight <= LONGEST_RUN ? withLoopLocals(emitter, statement, build) : build();
    }
    case 'probe':
      return emitProbe(emitter, statement.probe);
    default:
      return emitter.jump(statement.kind);
  }
}

function emitStatement(emitter: Emitter, statement: Statement): Code {
  const what = TITLES[statement.kind] ?? statement.kind.toUpperCase();
  return emitter.guarded({ span: statement.span, what }, () => emitAction(emitter, statement));
}

function emitRun(emitter: Emitter, pieces: readonly Piece[]): Code {
  return pieces.map((piece) => {
    if (piece.kind === 'logic') return emitStretch(emitter, piece, (statement) => emitStatement(emitter, statement));
    if (piece.kind !== 'floats') return emitStatement(emitter, piece);
    return emitter.locals.scoped(() => emitFloatRun(emitter, piece, cutIntoRuns(piece.statements), emitStatement));
  });
}

/** Puts statements in a function of their own, and passes on any jump out of them. */
function emitApart(emitter: Emitter, statements: readonly Piece[]): Code {
  const { unit, owner } = emitter;
  const jumps = new Set<Jump>();
  const signal = (kind: Jump): Code => (jumps.add(kind), returns(i32.const(SIGNALS[kind])));
  const part = unit.add(BODY, (locals) => [
    attend(unit),
    emitRun(new Emitter(unit, locals, owner, signal), statements),
    ZERO,
  ]);
  return emitter.locals.scoped(() => {
    const result = emitter.temporary();
    return [
      result.set(call(part, emitter.instance)),
      [...jumps].map((kind) => when(i32.eq(result.get, i32.const(SIGNALS[kind])), emitter.jump(kind))),
    ];
  });
}

function cutIntoRuns<Each extends Piece>(pieces: readonly Each[]): Each[][] {
  const runs: Each[][] = [];
  let weight = Infinity;
  for (const piece of pieces) {
    const own = piece.kind === 'logic' ? piece.share * LONGEST_RUN : piece.weight;
    // A probe weighs nothing, and stays with what follows it.
    if (weight > 0 && weight + own > LONGEST_RUN) [runs[runs.length], weight] = [[], 0];
    runs[runs.length - 1].push(piece);
    weight += own;
  }
  return runs;
}

/** 'inline' statements are part of an expression, and fail with it. 'apart' ones always get functions of their own. */
export function emitStatements(
  emitter: Emitter,
  statements: readonly Statement[],
  placement?: 'inline' | 'apart',
): Code {
  if (placement === 'inline') return statements.map((statement) => emitAction(emitter, statement));
  // Packs and float runs go straight to memory, past a loop's locals.
  const { unit } = emitter;
  const pieces = emitter.loopLocals ? statements : withFloatRuns(unit, withStretches(unit, statements, addStatement));
  const runs = cutIntoRuns(pieces);
  return runs.length > 1 || placement === 'apart'
    ? runs.map((run) => emitApart(emitter, run))
    : emitRun(emitter, pieces);
}

export function programFunction(unit: Unit, owner: Owner, statements: readonly Statement[]): number {
  return routineFunction(unit, { ...owner, body: statements });
}
