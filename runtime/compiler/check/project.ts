import type { Diagnostics } from '../../diagnostics';
import { foldName, type SourceUnit } from '../../language/syntax';
import { DEVICES } from '../../memory/devices';
import type { CompileInput, Label, ProgramSource } from '../compiled';
import type { CheckedProgram, CheckedProject, Statement } from '../ir';
import { FIXED } from '../places';
import type { Storage } from '../storage';
import { BodyState } from './body-state';
import { type Context, type Project } from './context';
import { declareLabel, resetTemporaries } from './labels';
import { checkPointers } from './pointers';
import { probedBody } from './probes';
import { checkRecursion, resolveBlock, resolveFunction } from './routines';
import { checkRungs } from './rungs';
import { Scope } from './scope';
import { checkStatements } from './statements';
import { storeLabels } from './stored-labels';
import { layOut, resolveType } from './types';

function declareUnit(context: Context, unit: SourceUnit, isProgramFile: boolean): void {
  const { project } = context;
  for (const type of unit.types) {
    const { name, span } = type;
    project.types.declare(name, span, () =>
      type.kind === 'alias'
        ? resolveType(context, type.type)
        : layOut(context, { name, span, role: 'structure', variables: type.members, reserved: 0 }),
    );
  }
  for (const routine of unit.routines) {
    if (routine.kind === 'function')
      project.functions.declare(routine.name, routine.span, () => resolveFunction(project, routine));
    else project.types.declare(routine.name, routine.span, () => resolveBlock(project, routine));
  }
  for (const variable of unit.variables) {
    if (variable.section === 'global' || (!isProgramFile && variable.section !== 'external'))
      declareLabel(context, variable);
  }
}

function reserveLocalDevices({ input, storage }: Project, program: string): number {
  const address = storage.labels.take(0);
  for (const { device, first, count } of input.cpu.local) {
    const bytes = DEVICES[device].unit === 'bit' ? count : 2 * count;
    const identity = `${foldName(program)}/${device}${first}+${count}`;
    storage.stored.push({ identity, address: storage.labels.take(bytes, 1), bytes, kind: 'local-devices' });
  }
  return address;
}

function checkProgram(project: Project, { name, execution, unit, labels = [] }: ProgramSource): CheckedProgram {
  const { storage, diagnostics, globals } = project;
  const declarations: Context = { project, scope: new Scope(diagnostics, globals) };
  const variables = [unit, ...labels]
    .flatMap((source) => source.variables)
    .filter(({ section }) => section !== 'global');
  for (const variable of variables) declareLabel(declarations, variable, name);
  declarations.scope.resolveAll();
  const state = new BodyState({
    kind: 'program',
    name: foldName(name),
    region: storage.state,
    origin: FIXED,
    stored: storage.stored,
  });
  const context = { ...declarations, body: state };
  const written = unit.body ?? { language: 'st', statements: [] };
  const [body, remembered] = state.track((): CheckedProgram['body'] => {
    if (written.language === 'st') {
      const [first] = written.statements;
      const check = (): Statement[] => [
        ...resetTemporaries(context, variables),
        ...checkStatements(context, written.statements),
      ];
      return {
        language: 'st',
        statements: first ? probedBody(context, 'program', first.span, () => name, check) : check(),
      };
    }
    const end = written.lines.at(-1)?.span ?? { file: unit.file, line: 1, column: 1, length: 0 };
    return { language: 'list', steps: checkRungs(context, written.lines), end };
  });
  return { name, execution, body, remembered, localDevices: reserveLocalDevices(project, name) };
}

function createProject(input: CompileInput, storage: Storage, diagnostics: Diagnostics): Project {
  return {
    input,
    diagnostics,
    storage,
    globals: new Scope(diagnostics),
    types: new Scope(diagnostics),
    functions: new Scope(diagnostics),
    blocks: new Map(),
    standardBlocks: new Map(),
    defaults: new Map(),
    callees: new Map(),
    labels: [],
    calls: [],
    probes: [],
    pending: [],
  };
}

export function checkRoom({ programs }: CompileInput, storage: Storage, diagnostics: Diagnostics): void {
  if (diagnostics.hasErrors || !storage.regions.some((region) => region.overflowed)) return;
  diagnostics.error(
    'too-large',
    { file: programs[0]?.unit.file ?? '', line: 1, column: 1, length: 0 },
    'The constants and the variables of functions need more memory than the CPU has.',
  );
}

export function checkProject(
  input: CompileInput,
  storage: Storage,
  diagnostics: Diagnostics,
): CheckedProject & { readonly labels: readonly Label[] } {
  const project = createProject(input, storage, diagnostics);
  const context: Context = { project, scope: project.globals };
  const programFiles = new Set(input.programs.flatMap(({ unit, labels = [] }) => [unit, ...labels]));
  for (const unit of new Set([...input.labels, ...programFiles])) declareUnit(context, unit, programFiles.has(unit));
  for (const scope of [project.types, project.globals, project.functions]) scope.resolveAll();

  const checked = input.programs.map((source) => {
    const first = project.calls.length;
    return { program: checkProgram(project, source), calls: project.calls.slice(first) };
  });
  for (const checkBody of project.pending) checkBody();
  checkRecursion(context);
  const commonPointers = checkPointers(context, checked);
  checkRoom(input, storage, diagnostics);
  if (!diagnostics.hasErrors) storeLabels(project);
  return {
    programs: checked.map(({ program }) => program),
    calls: project.calls,
    probes: project.probes,
    commonPointers,
    labels: project.labels,
  };
}
