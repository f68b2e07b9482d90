// A standard function block is compiled when a declaration first names it.
import { parseSource } from '../../language/parse';
import { foldName } from '../../language/syntax';
import type { Member, Scalar, StructType } from '../../memory/data-types';
import { Register } from '../../memory/registers';
import { blockSource, PARAMETER_ALIASES, STANDARD_BLOCKS } from '../library/blocks';
import { load, placeAt } from '../places';
import type { Entry, Project, UserBlock } from './context';
import { resolveBlock } from './routines';
import { Scope } from './scope';

const CLOCKS: readonly [string, number, Scalar][] = [
  ['NOW_MS', Register.nowMs, 'TIME'],
  ['STEP_US', Register.timerStepUs, 'DINT'],
];

function addAliases(members: Map<string, Member>): void {
  for (const [name, member] of [...members].filter(([, { section }]) => section))
    for (const alias of [name, ...(PARAMETER_ALIASES[name] ?? [])]) members.set(alias, member).set(`_${alias}`, member);
}

export function standardBlock(project: Project, name: string): StructType | undefined {
  const block = STANDARD_BLOCKS.get(name);
  if (!block || project.standardBlocks.has(name)) return project.standardBlocks.get(name);
  const { diagnostics } = project;
  const [routine] = parseSource({ file: name, text: blockSource(name, block) }, 'st', diagnostics).routines;
  // It sees the clocks, and none of the user's names.
  const globals = new Scope<Entry>(diagnostics);
  for (const [clock, address, kind] of CLOCKS)
    globals.declare(clock, routine.span, () => ({ kind: 'value', value: load(placeAt(address, { kind })) }));
  const input = { ...project.input, hasProbes: false };
  const type = resolveBlock(
    { ...project, input, globals, types: new Scope(diagnostics), functions: new Scope(diagnostics) },
    routine,
  );
  if (!type) return undefined;
  addAliases(type.members as Map<string, Member>);
  const resolved = project.blocks.get(type) as UserBlock;
  resolved.routine.opensWithRestTest = Boolean(block.atRest);
  project.blocks.set(type, {
    ...resolved,
    edges: block.edges?.map(foldName),
    fallingEdges: block.fallingEdges?.map(foldName),
  });
  project.standardBlocks.set(name, type);
  return type;
}
