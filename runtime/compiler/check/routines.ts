// The user's functions and function blocks. A function has one frame; each block instance has its own memory.
import { foldName, MAX_NESTING, type Routine, type Variable } from '../../language/syntax';
import type { Member, StructType } from '../../memory/data-types';
import type { CheckedRoutine, Place } from '../ir';
import { FIXED, INSTANCE, load, memberPlace, placeAt } from '../places';
import { Region } from '../storage';
import { BodyState, type BodyOwner } from './body-state';
import { refuse, type Context, type Project, type UserBlock, type UserFunction } from './context';
import { parametersOf } from './invocations';
import { constantValue, declareLabel, resetTemporaries } from './labels';
import { probedBody } from './probes';
import { Scope } from './scope';
import { mostStateBytes } from './state-size';
import { checkStatements } from './statements';
import { layOut, resolveType } from './types';

/** Declares what takes no room in the frame or instance, and gives the other variables. */
function declareShared(context: Context, { variables, name }: Routine): Variable[] {
  return variables.filter((variable) => {
    if (variable.section === 'external' || variable.device || variable.memberDevices)
      declareLabel(context, variable, name);
    else if (variable.constant && variable.section !== 'input') {
      context.scope.declare(variable.name, variable.span, () => {
        const type = resolveType(context, variable.type);
        const value = type && constantValue(context, variable, type);
        return value && { kind: 'value', value };
      });
    } else return true;
    return false;
  });
}

function declareMembers(context: Context, variables: readonly Variable[], type: StructType, whole: Place): void {
  for (const { name, span } of variables) {
    const member = type.members.get(foldName(name)) as Member;
    context.scope.declare(name, span, () => ({ kind: 'value', value: load(memberPlace(whole, type, member)) }));
  }
}

function checkBodyLater(
  context: Context,
  written: Routine,
  owner: Pick<BodyOwner, 'region' | 'origin' | 'stored'>,
): CheckedRoutine {
  const routine: CheckedRoutine = { name: written.name, body: [] };
  context.project.callees.set(routine, new Map());
  context.project.pending.push(() => {
    const body = new BodyState({ ...owner, kind: written.kind, name: foldName(written.name), routine });
    context.scope.resolveAll();
    const inside = { ...context, body };
    const title = (): string => `${written.kind === 'function' ? 'FUNCTION' : 'FUNCTION_BLOCK'} ${written.name}`;
    const [statements, remembered] = body.track(() =>
      probedBody(inside, 'routine', written.span, title, () => checkStatements(inside, written.body)),
    );
    routine.body = [...resetTemporaries(context, written.variables), ...statements];
    routine.remembered = remembered;
  });
  return routine;
}

const ownContext = (project: Project): Context => ({ project, scope: new Scope(project.diagnostics, project.globals) });

export function resolveBlock(project: Project, written: Routine): StructType | undefined {
  const context = ownContext(project);
  const variables = declareShared(context, written);
  const reserved = mostStateBytes(written.body);
  const type = layOut(context, { name: written.name, role: 'function-block', span: written.span, variables, reserved });
  if (!type) return undefined;
  declareMembers(context, variables, type, placeAt(0, type, INSTANCE));
  const stored: UserBlock['hidden'] = [];
  const routine = checkBodyLater(context, written, { region: new Region(0, reserved), origin: INSTANCE, stored });
  project.blocks.set(type, { routine, hidden: stored });
  return type;
}

export function resolveFunction(project: Project, written: Routine): UserFunction | undefined {
  const context = ownContext(project);
  const { name, span, returns } = written;
  const variables = declareShared(context, written);
  if (returns) variables.push({ name, span, section: 'local', type: returns });
  const type = layOut(context, { name, role: 'function-block', span, variables, reserved: 0 });
  if (!type) return undefined;
  const { storage, defaults } = project;
  const target = placeAt(storage.scratch.take(type.bytes), type);
  declareMembers(context, variables, type, target);
  const initial = defaults.get(type);
  return {
    routine: checkBodyLater(context, written, { region: storage.state, origin: FIXED, stored: storage.stored }),
    parameters: parametersOf(target, type),
    frame: { target, bytes: type.bytes, template: initial && storage.constant(initial) },
    result: returns && memberPlace(target, type, type.members.get(foldName(name)) as Member),
  };
}

/** A routine has one set of variables, so it must not be entered again while it runs. */
export function checkRecursion(context: Context): void {
  const { callees } = context.project;
  const heights = new Map<CheckedRoutine, number>();
  const running = new Set<CheckedRoutine>();
  const visit = (routine: CheckedRoutine): number => {
    let height = heights.get(routine);
    if (height !== undefined) return height;
    height = 1;
    running.add(routine);
    for (const [callee, span] of callees.get(routine) ?? []) {
      if (running.has(callee))
        refuse(context, 'recursion', span, `This call of ${callee.name} is made while ${callee.name} runs.`);
      else if (running.size < MAX_NESTING && visit(callee) < MAX_NESTING) height = Math.max(height, visit(callee) + 1);
      else refuse(context, 'too-deep', span, `Calls nest more than ${MAX_NESTING} deep.`);
    }
    running.delete(routine);
    heights.set(routine, height);
    return height;
  };
  for (const routine of callees.keys()) visit(routine);
}
