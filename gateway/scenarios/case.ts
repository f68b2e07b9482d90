import { z } from 'zod';
import { exchangesFrames } from '../../runtime/modules/serial-plan';
import type { Point } from '../../runtime/points/point';
import { PointResolver } from '../../runtime/points/resolver';
import type { LoadOptions, Overrides, Origin } from '../project/built-from';
import type { FileDiagnostics } from '../project/file-diagnostics';
import { buildProject } from '../project/load';
import type { Project } from '../project/project';
import { sharedSections } from '../project/schema';
import { inlineProgramKeys } from '../project/sections/programs';
import { keys, list, listed, scalar, text } from '../project/yaml/fields';
import { itemsOf, part, type Place, type Placed } from '../project/yaml/place';
import { validate } from '../project/yaml/validate';
import { Guard } from './guard/guard';
import { alwaysSchema, prepareInvariants, type WrittenInvariants } from './invariants/invariants';
import type { Need } from './needs';
import { readStateFiles, stateFilesSchema } from './state-files';
import { stepSchema, type WrittenStep } from './steps';
import type { Action, CaseContext } from './steps/step';
import {
  caseTraceSchema,
  isTraceList,
  readTraceLists,
  splitTrace,
  type SplitTrace,
  type TraceList,
} from './trace-list';
import { VirtualStorage } from './virtual-storage';

const calendar = scalar('a date and time from 1980 to 2079, such as 2026-03-01T10:20:30', (written) => {
  const [, date, time = '00:00'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?))?$/i.exec(written) ?? [];
  const ms = Date.parse(`${date}T${time}Z`);
  // Date.parse takes 30 February for 2 March.
  return date >= '1980' && date < '2080' && ms > 0 && new Date(ms).toISOString().startsWith(date) ? ms : undefined;
});

export const caseSchema = keys({
  name: text('a name').optional(),
  ...inlineProgramKeys,
  ...sharedSections,
  trace: caseTraceSchema.optional(),
  clock: calendar.optional(),
  files: stateFilesSchema.optional(),
  always: alwaysSchema.optional(),
  steps: list(stepSchema).optional(),
});

export type WrittenCase = Placed<SplitTrace<z.output<typeof caseSchema>>>;

/** What a case takes from the file around it. */
export interface CaseSetting {
  readonly encoding?: string;
  readonly coverage?: LoadOptions['coverage'];
  /** Set when the file has `project:`. Without overrides it may give the same project each time. */
  readonly loadProject?: (diagnostics: FileDiagnostics, overrides?: Overrides) => Project | undefined;
  /** Where that project comes from. */
  readonly origin?: Origin;
  readonly always?: WrittenInvariants;
  readonly traced?: TraceList;
}

export interface Step {
  readonly place: Place;
  readonly action: Action;
  readonly needs: readonly Need[];
  /** It can fail the case. */
  readonly checks: boolean;
}

export interface PreparedCase {
  readonly project: Project;
  readonly calendarMs?: number;
  readonly storage: VirtualStorage;
  readonly steps: readonly Step[];
  /** Checks the invariants, where there are any, and keeps their first violation. */
  readonly guard?: Guard;
  /** What `trace:` adds to the traces in reports. */
  readonly traced: readonly Point[];
}

/** Validates a case, compiles its program and resolves its steps. Gives nothing after any mistake. */
export function prepareCase(
  place: Place,
  setting: CaseSetting,
  diagnostics: FileDiagnostics,
): PreparedCase | undefined {
  const written = readCase(place, diagnostics);
  if (!written) return undefined;
  const steps = itemsOf(part(written, 'steps'));
  const always = [setting.always, part(written, 'always')].flatMap(itemsOf);
  const stepsCheck = steps.some(({ value }) => value.kind.checks);
  if (!diagnostics.hasErrors && !stepsCheck && (always.length === 0 || steps.length === 0)) {
    const remedy = always.length === 0 ? 'expect, until or measure' : 'steps that run the program, such as wait';
    place.at('steps').report(diagnostics, 'missing-key', `the case checks nothing. Add ${remedy}.`);
  }
  const project = projectOf(written, setting, diagnostics);
  if (!project) return undefined;
  const context = contextOf(project, diagnostics);
  const invariants = prepareInvariants(always, context);
  const guard = invariants && new Guard(invariants, !stepsCheck);
  const prepared = prepareSteps(steps, context, guard);
  const traced = readTraceLists(
    [
      usesFileProject(written) || !setting.loadProject ? setting.traced : undefined,
      { value: written.value.traced, place: place.at('trace') },
    ],
    context,
  );
  const storage = storageOf(written, setting, project, diagnostics);
  if (diagnostics.hasErrors) return undefined;
  return { project, calendarMs: written.value.clock, storage, steps: prepared, guard, traced };
}

function usesFileProject({ place }: WrittenCase): boolean {
  return !place.has('st') && !place.has('list');
}

export function storageOf(
  written: WrittenCase,
  { origin, encoding, coverage }: CaseSetting,
  project: Project,
  diagnostics: FileDiagnostics,
): VirtualStorage {
  const files = readStateFiles(part(written, 'files'), diagnostics).map(
    ({ key, value }) => [key, value.bytes] as const,
  );
  const base = origin && usesFileProject(written) ? origin : { encoding };
  return new VirtualStorage(project, { ...base, coverage, overrides: written }, new Map(files));
}

export function readCase(place: Place, diagnostics: FileDiagnostics): WrittenCase | undefined {
  const written = validate(place, caseSchema, diagnostics);
  return written && { place, value: splitTrace(written.value) };
}

/** The keys with which a case changes its project. */
export function projectKeysOf(place: Place): string[] {
  return Object.keys(sharedSections).filter(
    (key) => place.has(key) && !(key === 'trace' && isTraceList(place.at(key))),
  );
}

/** An inline program stands in place of the file's project; the other keys change that project. */
export function projectOf(
  written: WrittenCase,
  setting: CaseSetting,
  diagnostics: FileDiagnostics,
): Project | undefined {
  const { place } = written;
  const programKeys = ['st', 'list', 'programs'].filter((key) => place.has(key));
  if (programKeys.length > 1) {
    place.report(diagnostics, 'conflict', `a case has only one of ${listed(programKeys, 'and')}.`);
    return undefined;
  }
  if (setting.loadProject && usesFileProject(written)) {
    return setting.loadProject(diagnostics, projectKeysOf(place).length > 0 ? written : undefined);
  }
  if (programKeys.length === 1)
    return buildProject(undefined, diagnostics, {
      encoding: setting.encoding,
      coverage: setting.coverage,
      overrides: written,
    });
  const message = 'the case has no program. Add st, list or programs to it, or project to the file.';
  if (!place.hasMistake) place.report(diagnostics, 'missing-key', message);
  return undefined;
}

function contextOf(project: Project, diagnostics: FileDiagnostics): CaseContext {
  return {
    points: new PointResolver(project.layout, project.compiled.labels, project.plant?.labels, true),
    stringEncoding: project.cpu.stringEncoding,
    modules: [...project.plan.modules, ...(project.layout.cpus?.slice(1) ?? [])].map(({ name }) => name),
    frameModules: project.plan.modules.filter(exchangesFrames).map(({ name }) => name),
    diagnostics,
    stuck: new Set(),
  };
}

/** The first step also needs what the invariants do. */
function prepareSteps(steps: readonly Placed<WrittenStep>[], context: CaseContext, guard?: Guard): Step[] {
  return steps.map(({ value: { kind, value }, place }, at) => {
    const needs: Need[] = guard && at === 0 ? [{ to: 'check every scan' }, { to: 'read', points: guard.points }] : [];
    const action = kind.prepare({ value, place }, { ...context, need: (need) => needs.push(need) });
    return { place, action, needs, checks: kind.checks === true };
  });
}
