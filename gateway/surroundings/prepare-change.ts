// The slow part of an online change: reading, compiling and comparing. Its input and result can cross threads.
import { isDeepStrictEqual } from 'node:util';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import { SURROUNDINGS } from '../../runtime/instructions/surroundings';
import { foldName } from '../../runtime/language/syntax';
import { typeName } from '../../runtime/memory/data-types';
import { labelKey, planCarryOver } from '../../runtime/scan/carry-plan';
import type { Origin, ProgramChanges } from '../project/built-from';
import { FileDiagnostics } from '../project/file-diagnostics';
import { loadProjectFile } from '../project/load';
import { recompile } from '../project/origin';
import type { Project } from '../project/project';
import { usesAny } from './plan';
import { restartKeys } from './restart-keys';

/** What the running programs were built from. */
export interface Build {
  readonly origin: Origin & { readonly path: string };
  /** The names of the project's own programs, unloaded ones too. */
  readonly own: readonly string[];
  readonly changes: ProgramChanges;
}

export interface ChangeOrder {
  readonly running: Project;
  readonly build: Build;
  readonly stateDir: string;
  /** Read the project from the disk, and not from the origin's texts. */
  readonly reread: boolean;
}

export interface Change {
  readonly project: Project;
  readonly build: Build;
  readonly warnings: readonly string[];
  /** Bits that the old programs wrote and the new ones do not. */
  readonly abandoned: readonly string[];
}

export type Prepared = Change | { readonly errors: string } | { readonly restartKeys: readonly string[] };

function retyped(old: CompiledProject, next: CompiledProject): string[] {
  const before = new Map(old.labels.map((label) => [labelKey(label), label]));
  return next.labels.flatMap((label) => {
    const former = before.get(labelKey(label));
    if (!former || label.constant || typeName(former.type) === typeName(label.type)) return [];
    const { type, device, program, name } = label;
    const isResized =
      type.kind === 'ARRAY' &&
      former.type.kind === 'ARRAY' &&
      typeName(type.element) === typeName(former.type.element) &&
      isDeepStrictEqual(type.ranges.slice(1), former.type.ranges.slice(1));
    const fate = device
      ? 'its devices keep their bits'
      : isResized
        ? 'the elements in both keep their values'
        : 'it starts from its initial value';
    return `${program ? `${program}.` : ''}${name} was ${typeName(former.type)} and is now ${typeName(type)}: ${fate}`;
  });
}

function compare(
  { running, stateDir }: ChangeOrder,
  project: Project,
  build: Build,
  warnings: readonly string[],
): Change {
  const [old, next] = [running.compiled, project.compiled];
  const written = new Set(next.coils.map(foldName));
  return {
    project: {
      ...project,
      trace: running.trace,
      plant: running.plant,
      builtFrom: { origin: build.origin, changes: build.changes, stateDir },
      compiled: { ...next, carry: planCarryOver(old, next) },
    },
    build,
    warnings: [...warnings, ...retyped(old, next)],
    abandoned: old.coils.filter((name) => !written.has(foldName(name))),
  };
}

function reread(order: ChangeOrder): Prepared {
  const { running, build: former, stateDir } = order;
  const { path, withoutPlant } = former.origin;
  const origin = { path, withoutPlant, texts: new Map<string, string>() };
  const diagnostics = new FileDiagnostics(origin.texts);
  const project = loadProjectFile(path, diagnostics, { withoutPlant });
  if (!project) return { errors: diagnostics.formatErrors() };
  const keys = restartKeys(running, project);
  if (keys.length > 0) return { restartKeys: keys };

  const own = project.compiled.programs.map(({ name }) => foldName(name));
  const unloaded = former.changes.unloaded.map((at) => own.indexOf(former.own[at])).filter((at) => at >= 0);
  const changes = { unloaded, loaded: former.changes.loaded };
  const result = unloaded.length + changes.loaded.length > 0 ? recompile(origin, changes, stateDir) : { project };
  if ('errors' in result) return result;
  const warnings = diagnostics.runningWarnings();
  if (usesAny(result.project.compiled, SURROUNDINGS) && !isDeepStrictEqual(running.comments, project.comments))
    warnings.push('COMRD and PRC go on giving the old comments until a restart');
  return compare(order, result.project, { origin, own, changes }, warnings);
}

export function prepareChange(order: ChangeOrder): Prepared {
  if (order.reread) return reread(order);
  const { build, stateDir } = order;
  const result = recompile(build.origin, build.changes, stateDir);
  return 'errors' in result ? result : compare(order, result.project, build, []);
}
