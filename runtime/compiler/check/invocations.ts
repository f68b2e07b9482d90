// Calls of the user's functions and of function block instances.
import type { Span } from '../../diagnostics';
import { foldName, type Argument, type Call, type Expression } from '../../language/syntax';
import { sizeOf, typeName, type StructType } from '../../memory/data-types';
import type { Action, Assignment, CheckedRoutine, Place, Statement, Value } from '../ir';
import { BOOL, load, memberPlace, placeAt } from '../places';
import { checkAssignment } from './assignment';
import { checkBranches } from './branches';
import { TRUE } from './constants';
import { refuse, type BodyContext, type Parameter, type UserFunction } from './context';
import { checkAs, checkExpression, checkTarget } from './expressions';
import { suggest } from './names';
import { probedValue } from './probes';
import { spell } from './source-text';

interface Callee {
  readonly routine: CheckedRoutine;
  readonly parameters: readonly Parameter[];
  readonly instance?: Place;
  readonly before: readonly Statement[];
}

const statement = (action: Action, span: Span): Statement => ({ ...action, span, weight: 1 });

/** Of a block instance, or of a function's frame. A member that has several names is listed once. */
export function parametersOf(whole: Place, type: StructType): Parameter[] {
  return [...new Set(type.members.values())].flatMap((member) =>
    member.section ? [{ name: member.name, section: member.section, place: memberPlace(whole, type, member) }] : [],
  );
}

function findParameter(
  context: BodyContext,
  { routine, parameters, instance }: Callee,
  { name, span }: Argument,
  position: number,
): Parameter | undefined {
  if (name === undefined)
    return (
      parameters[position] ??
      refuse(context, 'operand-count', span, `${routine.name} takes ${parameters.length} argument(s).`)
    );
  const names = parameters.map((parameter) => parameter.name);
  const member = instance?.type.kind === 'STRUCT' ? instance.type.members.get(foldName(name)) : undefined;
  return (
    parameters.find((parameter) => foldName(parameter.name) === foldName(member?.name ?? name)) ??
    refuse(context, 'unknown-member', span, `${routine.name} has no parameter ${name}.${suggest(context, name, names)}`)
  );
}

function checkInvocation(context: BodyContext, callee: Callee, args: readonly Argument[], span: Span): Statement {
  const inputs: (Assignment | undefined)[] = [];
  const outputs: (Assignment | undefined)[] = [];
  const given = new Set<Parameter>();
  for (const [position, argument] of args.entries()) {
    const parameter = findParameter(context, callee, argument, position);
    if (!parameter) continue;
    const { name, section, place } = parameter;
    if (given.has(parameter)) refuse(context, 'duplicate-name', argument.span, `${name} is given twice.`);
    given.add(parameter);
    if (section === 'input') {
      const value = argument.output
        ? refuse(context, 'misplaced', argument.span, `${name} is an input: give it with :=.`)
        : checkExpression(context, argument.value);
      inputs.push(value && checkAssignment(context, place, value, argument.span));
      continue;
    }
    const target = checkTarget(context, argument.value);
    if (target && section === 'in-out') inputs.push(checkAssignment(context, place, load(target), argument.span));
    outputs.push(target && checkAssignment(context, target, load(place), argument.span));
  }
  const { routine, instance, before } = callee;
  const isPositional = !instance && args.every((argument) => argument.name === undefined);
  const missing = callee.parameters.filter(
    (parameter) =>
      !given.has(parameter) && (parameter.section === 'in-out' || (isPositional && parameter.section === 'input')),
  );
  if (missing.length > 0)
    refuse(context, 'operand-count', span, `${routine.name} also needs ${missing.map(({ name }) => name).join(', ')}.`);
  const caller = context.body.owner.routine;
  if (caller) context.project.callees.get(caller)?.set(routine, span);
  if (instance) context.body.hold({ kind: 'instances', block: routine, instance, loopDepth: context.body.loopDepth });
  const defined = (assignments: (Assignment | undefined)[]): Assignment[] =>
    assignments.filter((assignment) => assignment !== undefined);
  return statement(
    { kind: 'invoke', routine, instance, before, inputs: defined(inputs), outputs: defined(outputs) },
    span,
  );
}

/** Adds EN and ENO to a routine that does not declare them: with EN off it does not run. */
function checkEnabled(context: BodyContext, callee: Callee, { args, span }: Call): Statement[] {
  const implicit = (name: string): Argument | undefined =>
    callee.parameters.some((parameter) => foldName(parameter.name) === name)
      ? undefined
      : args.find((argument) => foldName(argument.name ?? '') === name);
  const [en, eno] = [implicit('EN'), implicit('ENO')];
  const invoke = (): Statement =>
    checkInvocation(
      context,
      callee,
      args.filter((argument) => argument !== en && argument !== eno),
      span,
    );
  const enoTarget = eno && checkTarget(context, eno.value);
  const setEno = (value: number): Statement[] => {
    const assignment = enoTarget && checkAssignment(context, enoTarget, { ...TRUE, value }, span);
    return assignment ? [statement({ kind: 'assign', ...assignment }, span)] : [];
  };
  if (!en) return [invoke(), ...setEno(1)];
  const enable = checkAs(context, en.value, BOOL) ?? TRUE;
  const conditions = [probedValue(context, 'condition', span, () => callee.routine.name, enable)];
  const branches = checkBranches(context, [() => [invoke(), ...setEno(1)], () => [...callee.before, ...setEno(0)]]);
  return [statement({ kind: 'choose', choice: { kind: 'if', conditions }, ...branches }, span)];
}

function instanceName(callee: Expression): string {
  if (callee.kind === 'index') return instanceName(callee.object);
  return foldName(callee.kind === 'member' ? callee.member : spell(callee));
}

function noteCall({ body, project }: BodyContext, call: Call): void {
  const name = instanceName(call.callee);
  const calls = project.storage.blockCalls.get(name) ?? [];
  calls.push({ owner: foldName(body.owner.name), code: body.conditions });
  project.storage.blockCalls.set(name, calls);
}

export function checkBlockCall(context: BodyContext, call: Call): Value | undefined {
  const instance = checkTarget(context, call.callee);
  if (!instance) return undefined;
  const { type } = instance;
  const block = type.kind === 'STRUCT' && context.project.blocks.get(type);
  if (!block)
    return refuse(
      context,
      'type-mismatch',
      call.callee.span,
      `${spell(call.callee)} is ${typeName(type)}, which cannot be called.`,
    );
  noteCall(context, call);
  const parameters = parametersOf(instance, type);
  const statements = checkEnabled(context, { routine: block.routine, parameters, instance, before: [] }, call);
  return { kind: 'after', type: NO_VALUE, statements, value: TRUE };
}

export function checkFunctionCall(
  context: BodyContext,
  callee: UserFunction | undefined,
  call: Call,
): Value | undefined {
  if (!callee) return undefined;
  const { routine, parameters, frame, result } = callee;
  const statements = checkEnabled(
    context,
    { routine, parameters, before: [statement({ kind: 'reset', ...frame }, call.span)] },
    call,
  );
  if (!result) return { kind: 'after', type: NO_VALUE, statements, value: TRUE };
  const { type } = result;
  if (type.kind !== 'STRING' && type.kind !== 'ARRAY' && type.kind !== 'STRUCT')
    return { kind: 'after', type, statements, value: load(result) };
  // The next call of the function overwrites its frame, and that may come before this result is used.
  const copy = placeAt(context.project.storage.scratch.take(sizeOf(type)), type);
  statements.push(statement({ kind: 'assign', target: copy, value: load(result) }, call.span));
  return { kind: 'after', type, statements, value: load(copy) };
}

const NO_VALUE = {
  kind: 'STRUCT',
  name: 'a call with no result',
  role: 'function-block',
  members: new Map(),
  bytes: 0,
} as const;
