// The code around every instruction: its executing condition, its edge, its operands and its errors.
import { Context } from '../context-memory';
import type { Accessor, InlineSite } from '../inline';
import type { InstructionCall, Place, Value } from '../ir';
import { INT } from '../places';
import { call as callFunction, choose, NOTHING, ValueType, when, type Code } from '../wasm/code';
import { i32, ONE, ZERO } from '../wasm/operations';
import { accessor } from './access';
import { addressOf, locate } from './addresses';
import type { Emitter } from './emitter';
import { emitValue } from './expressions';
import { drive, exchangeWithField } from './field-operands';
import { FloatHandover } from './float-handover';
import { createFlow } from './flow';
import { fillFrame, prepareOperand, type PreparedOperand } from './operands';
import { readRegister } from './supervision';

/** For edge memories and state, which lie where no check is needed. */
export function ownMemory(emitter: Emitter, place: Place | undefined): Accessor {
  if (!place) throw new Error('An instruction uses an edge memory or state that it does not declare.');
  return accessor(emitter, locate(emitter, place));
}

function callHost(emitter: Emitter, call: InstructionCall, operands: readonly PreparedOperand[], command: Code): Code {
  const result = emitter.temporary();
  const state = call.state ? addressOf(locate(emitter, call.state)) : ZERO;
  const run = callFunction(emitter.unit.runs.get(call.form.key) as number, command, state, i32.const(emitter.site()));
  const isContact = call.form.declaration.contact !== undefined;
  const failed = isContact ? i32.gtU(result.tee(run), ONE) : result.tee(run);
  return [operands.map(fillFrame), when(failed, emitter.fail(result.get)), isContact ? result.get : NOTHING];
}

function emitWork(emitter: Emitter, call: InstructionCall, command: Code, handover?: FloatHandover): Code {
  const { declaration } = call.form;
  const operands: Record<string, PreparedOperand> = {};
  const prepared = Object.entries(call.operands).map(
    ([name, operand], position) => (operands[name] = prepareOperand(emitter, operand, position)),
  );
  handover?.offerTo(prepared);
  const site: InlineSite = {
    operands,
    command,
    layout: emitter.unit.input.layout,
    cpu: emitter.unit.input.cpu,
    conditional: call.conditional,
    flow: createFlow(emitter),
    functions: emitter.unit,
    textBuffer: emitter.unit.storage.textBuffer,
    state: (word) =>
      ownMemory(emitter, call.state && { ...call.state, type: INT, address: call.state.address + 2 * word }),
    edgeMemory: () => ownMemory(emitter, call.edge),
    temporary: (type) => emitter.temporary(type),
    fail: (code) => emitter.fail(code),
    storeChecked: (d, value) => d.set(handover ? handover.keep(d as PreparedOperand, value) : value),
    callHost: () => callHost(emitter, call, prepared, command),
    refresh: (operand) => drive(emitter, operand as PreparedOperand),
  };
  const { before, after } = exchangeWithField(emitter, call, operands);
  const work = declaration.emit ? declaration.emit(operands, site) : site.callHost();
  return [prepared.map(({ setup }) => setup), before, work, after];
}

/** 1 while master control or POFF holds outputs off; nothing where neither can. */
export function blocked(emitter: Emitter, blockedBy: Place | undefined): Code | undefined {
  const master = blockedBy && ownMemory(emitter, blockedBy).get();
  if (!emitter.unit.canTurnCoilsOff) return master;
  const coilsOff = readRegister(Context.coilsOff);
  return master ? i32.or(master, coilsOff) : coilsOff;
}

const placeOf = ({ span, form }: InstructionCall): { span: InstructionCall['span']; what: string } => ({
  span,
  what: form.name,
});

/** `condition` is read more than once, so it must be a local or a constant. */
export function emitOutput(emitter: Emitter, call: InstructionCall, condition: Code): Code {
  const { timing } = call.form.declaration;
  const code: Code[] = [];
  let command = condition;
  const isBlocked = timing === 'always' ? undefined : blocked(emitter, call.blockedBy);
  if (isBlocked) {
    const gated = emitter.temporary();
    code.push(gated.set(i32.gtU(condition, isBlocked)));
    command = gated.get;
  }
  if (call.blocks) code.push(ownMemory(emitter, call.blocks).set(i32.eqz(command)));
  const runsWhenOff = timing === 'every-scan' && !call.trigger;
  const work = emitter.guarded(placeOf(call), () => emitWork(emitter, call, runsWhenOff ? command : ONE));
  if (!call.trigger) return [code, runsWhenOff || command === ONE ? work : when(command, work)];
  // The edge is noted first, since the work may jump away.
  const last = ownMemory(emitter, call.trigger);
  return [code, when([i32.gtU(command, last.get()), last.set(command)], work)];
}

/** Whether it does nothing while its condition is off, and leaves the conditions of later outputs alone. */
export function isPlainOutput({ form: { declaration }, trigger, blocks, operands }: InstructionCall): boolean {
  const { timing = 'while-on', structure } = declaration;
  return (
    timing === 'while-on' &&
    !structure &&
    !trigger &&
    !blocks &&
    !Object.values(operands).some(({ pointer }) => pointer)
  );
}

/** Plain outputs under one master control, behind one test of their condition. */
export function emitPlainOutputs(emitter: Emitter, calls: readonly InstructionCall[], condition: Code): Code {
  const isBlocked = blocked(emitter, calls[0].blockedBy);
  // Where the scan goes on after an error, the instruction before may have stored nothing.
  const handover = emitter.unit.errorsStop ? new FloatHandover(emitter) : undefined;
  return when(
    isBlocked ? i32.gtU(condition, isBlocked) : condition,
    calls.map((call) => emitter.guarded(placeOf(call), () => emitWork(emitter, call, ONE, handover))),
  );
}

/** Gives the rung's new result. `result` is the one so far, a local or a constant. */
export function emitContact(
  emitter: Emitter,
  call: InstructionCall,
  result: Code | undefined,
  probe?: (value: Code) => Code,
): Code {
  const { code, canFail } = emitter.guardedValue(placeOf(call), () => emitWork(emitter, call, result ?? ONE));
  const value = probe ? probe(code) : code;
  const { contact } = call.form.declaration;
  if (!result || contact === 'filter') return value;
  // A test that the result no longer depends on is not run, so `LD< Z0 K10, AND= D0Z0 K1` guards its own index.
  if (canFail && !call.edge && !call.state) {
    return contact === 'or' ? choose(ValueType.i32, result, ONE, value) : choose(ValueType.i32, result, value, ZERO);
  }
  return contact === 'or' ? i32.or(result, value) : i32.and(result, value);
}

function withEnable(emitter: Emitter, enable: Value, use: (condition: Code) => Code): Code {
  if (enable.kind === 'constant') return use(enable.value ? ONE : ZERO);
  const condition = emitter.temporary();
  return [condition.set(emitValue(emitter, enable)), use(condition.get)];
}

/** An instruction in Structured Text, giving its ENO. */
export function emitInstructionValue(emitter: Emitter, call: InstructionCall, enable: Value): Code {
  return withEnable(emitter, enable, (condition) =>
    call.form.declaration.contact
      ? emitContact(emitter, call, condition)
      : [emitOutput(emitter, call, condition), condition],
  );
}
