// FOR, WHILE and REPEAT.
import { sizeOf } from '../../memory/data-types';
import type { Action, Statement, Value } from '../ir';
import { block, branch, branchIf, loop, NOTHING, select, ValueType, type Code, type Target } from '../wasm/code';
import { i32, i64 } from '../wasm/operations';
import { accessor } from './access';
import { locate } from './addresses';
import { LoopFacts, type For } from './counted/facts';
import { emitStrip, type Strip } from './counted/strip';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { emitStatements, LONGEST_RUN } from './statements';
import { burnFuel, withLocalFuel } from './supervision';

function emitBody(emitter: Emitter, body: readonly Statement[], exit: Target, beforeExit = NOTHING): Code {
  const outer = emitter.jump;
  const code = block((next) => {
    emitter.jump = (kind) =>
      kind === 'return' ? outer(kind) : kind === 'exit' ? [beforeExit, branch(exit)] : branch(next);
    return emitStatements(emitter, body);
  });
  emitter.jump = outer;
  return code;
}

export function emitFor(emitter: Emitter, statement: For & Statement): Code {
  const { variable, from, to, by, body } = statement;
  // Counting in a wider type lets a loop run up to the type's greatest value and still end.
  const isWide = sizeOf(variable.type) === 4 || by.kind !== 'constant' || Math.abs(by.value) > 0xffff;
  const wide = isWide ? i64 : i32;
  const widen = (code: Code, { kind }: Value['type']): Code =>
    !isWide ? code : kind === 'DWORD' ? i64.fromI32U(code) : i64.fromI32(code);
  const [limit, step, count] = [0, 1, 2].map(() => emitter.temporary(isWide ? ValueType.i64 : ValueType.i32));
  const evaluate = (value: Value): Code => widen(emitValue(emitter, value), value.type);
  const located = locate(emitter, variable);
  const counter = accessor(emitter, located);
  const store = counter.set(isWide ? i32.fromI64(count.get) : count.get);
  const [up, down] = [wide.le(count.get, limit.get), wide.ge(count.get, limit.get)];
  const goesOn =
    by.kind === 'constant' ? (by.value > 0 ? up : down) : select(wide.ge(step.get, wide.const(0)), up, down);
  const facts = emitter.unit.optimises && statement.weight <= LONGEST_RUN && LoopFacts.of(statement);
  const turns = (exit: Target): Code => {
    const emitTurn: Strip['emitTurn'] = (statements, beforeExit) => emitBody(emitter, statements, exit, beforeExit);
    if (!facts) return emitTurn(body);
    return emitStrip(emitter, { facts, body, counter, limit: isWide ? i32.fromI64(limit.get) : limit.get, emitTurn });
  };
  return [
    located.setup,
    count.set(evaluate(from)),
    limit.set(evaluate(to)),
    step.set(evaluate(by)),
    store,
    withLocalFuel(emitter, () =>
      block((exit) => [
        branchIf(i32.eqz(goesOn), exit),
        loop((again) => [
          turns(exit),
          count.set(wide.add(widen(counter.get(), variable.type), step.get)),
          store,
          burnFuel(emitter),
          branchIf(goesOn, again),
        ]),
      ]),
    ),
  ];
}

export function emitConditionalLoop(
  emitter: Emitter,
  { kind, condition, body }: Extract<Action, { kind: 'while' | 'repeat' }>,
): Code {
  return withLocalFuel(emitter, () =>
    block((exit) =>
      loop((again) => [
        kind === 'while' ? branchIf(i32.eqz(emitValue(emitter, condition)), exit) : NOTHING,
        emitBody(emitter, body, exit),
        kind === 'repeat' ? branchIf(emitValue(emitter, condition), exit) : NOTHING,
        burnFuel(emitter),
        branch(again),
      ]),
    ),
  );
}
