import { join } from 'node:path';
import { check, compile } from '../../runtime/compiler/compile';
import type { CompileInput, ProgramSource } from '../../runtime/compiler/compiled';
import { compilePlant } from '../../runtime/plant/compile';
import { PointResolver } from '../../runtime/points/resolver';
import { nearest } from '../../runtime/suggest';
import { applyBoardFile } from './board-file';
import type { LoadOptions } from './built-from';
import { Claims } from './claims';
import type { FileDiagnostics } from './file-diagnostics';
import type { Project } from './project';
import type { ProjectSettings } from './project-settings';
import { projectSchema, REQUIRED_KEYS, type ProjectFile } from './schema';
import { checkLinkServer } from './sections/links';
import { checkCpusServer } from './sections/cpus-server';
import { readLogs } from './sections/logs';
import { readPlantUnits } from './sections/plant';
import { DEFAULT_PROGRAM_NAME, readPrograms } from './sections/programs';
import { readRouting } from './sections/routing';
import { readServers } from './sections/servers';
import { readSchedules } from './sections/schedules';
import { readTrace } from './sections/trace';
import { readSettings } from './settings';
import { withUsedRanges } from './shared-ranges';
import { Sources } from './sources';
import { wiringOf } from './wiring';
import { readYamlFile } from './yaml/file';
import { itemsOf, part, type Placed } from './yaml/place';

export const PROJECT_FILE = 'rungate.yaml';

/** Reads `DIR/rungate.yaml` and its files, and compiles them. Gives nothing when `diagnostics` holds an error. */
export function loadProject(dir: string, diagnostics: FileDiagnostics, options?: LoadOptions): Project | undefined {
  return loadProjectFile(join(dir, PROJECT_FILE), diagnostics, options);
}

export function loadProjectFile(
  path: string,
  diagnostics: FileDiagnostics,
  options: LoadOptions = {},
): Project | undefined {
  const file = readYamlFile(path, projectSchema, diagnostics, options.encoding);
  if (!file) return undefined;
  for (const [key, example] of Object.entries(REQUIRED_KEYS)) {
    // A misspelling of it has been reported already.
    if (file.place.has(key) || (diagnostics.hasErrors && nearest(key, file.place.keys()))) continue;
    file.place.report(diagnostics, 'missing-key', `The key ${key} is missing. Add a line such as ${example}`);
  }
  return buildProject(file, diagnostics, options);
}

/** A project's files, parsed. */
export interface ParsedProject extends Pick<Project, 'boardFile' | 'commentFiles'> {
  readonly settings: ProjectSettings;
  readonly input: CompileInput;
  readonly plantUnits: ReturnType<typeof readPlantUnits>;
}

export function parseProject(
  file: Placed<ProjectFile> | undefined,
  diagnostics: FileDiagnostics,
  { encoding, overrides, withoutPlant, coverage }: LoadOptions,
): ParsedProject {
  const { project, boardFile } = applyBoardFile(file, diagnostics, encoding ?? file?.value.encoding);
  const settings = readSettings(project, overrides, diagnostics);
  const sources = new Sources(encoding ?? file?.value.encoding, diagnostics);
  const labels = sources.labels(part(overrides, 'labels') ?? part(file, 'labels'));
  const commentFiles = itemsOf(part(overrides, 'comments') ?? part(file, 'comments')).map(({ value, place }) => ({
    path: value,
    comments: sources.comments({ value: [value], place }),
  }));
  const listed = part(overrides, 'programs') ?? part(file, 'programs');
  const inline = overrides && sources.inline(overrides);
  const programs: ProgramSource[] = [
    ...(inline ? [{ name: DEFAULT_PROGRAM_NAME, execution: { run: 'scan' } as const, unit: inline }] : []),
    ...(listed ? readPrograms(listed, sources, new Claims(diagnostics), diagnostics) : []),
  ];
  const { cpu, layout, plan } = settings;
  const modelled = withoutPlant ? undefined : (part(overrides, 'plant') ?? part(file, 'plant'));
  const plantUnits = readPlantUnits(modelled, sources, diagnostics);
  const input = { cpu, layout, programs, labels, wiring: file && wiringOf(plan), hasProbes: coverage !== undefined };
  const used = { layout: withUsedRanges(input, settings.cpus, diagnostics) };
  return { settings: { ...settings, ...used }, input: { ...input, ...used }, plantUnits, boardFile, commentFiles };
}

/** With no file, the overrides are all there is. */
export function buildProject(
  file: Placed<ProjectFile> | undefined,
  diagnostics: FileDiagnostics,
  options: LoadOptions,
): Project | undefined {
  const { encoding, overrides, checkOnly, coverage } = options;
  const { settings, input, plantUnits: units, boardFile, commentFiles } = parseProject(file, diagnostics, options);
  const { cpu, layout, plan } = settings;
  // These sections may name labels, which only a full compile places, or are checked against one that does.
  const namesLabels = ['plant', 'trace', 'servers', 'routing', 'cpus', 'links', 'schedules', 'logs'].some((key) =>
    file?.place.has(key),
  );
  const compiled = (checkOnly && !namesLabels ? check : compile)(input, diagnostics);
  if (!compiled) return undefined;
  const plant = units.length > 0 ? compilePlant({ cpu, plan, controller: compiled, units }, diagnostics) : undefined;
  const traced = part(overrides, 'trace') ?? part(file, 'trace');
  const trace = traced && readTrace(traced, new PointResolver(layout, compiled.labels), diagnostics);
  const served = overrides ? undefined : part(file, 'servers');
  const servers =
    served && readServers(served, { settings, resolver: new PointResolver(layout, compiled.labels), diagnostics });
  if (!overrides) checkLinkServer(part(file, 'links'), servers?.mc, diagnostics);
  if (file && !overrides && settings.cpus)
    checkCpusServer(file.place.at('cpus'), settings.cpus, servers?.mc, diagnostics);
  const routing = readRouting(overrides ? undefined : part(file, 'routing'), servers?.mc, settings.dir, diagnostics);
  const timed = { settings, compiled, timezone: file?.value.timezone, diagnostics };
  const schedules = readSchedules(overrides ? undefined : part(file, 'schedules'), timed);
  const logs = readLogs(overrides ? undefined : part(file, 'logs'), timed);
  if (diagnostics.hasErrors || checkOnly) return undefined;
  if (compiled.probes) coverage?.add(compiled.probes);
  return {
    ...settings,
    compiled,
    comments: new Map(commentFiles.flatMap(({ comments }) => [...comments])),
    commentFiles,
    boardFile,
    encoding: encoding ?? file?.value.encoding,
    plant,
    trace,
    schedules,
    logs,
    servers,
    routing,
    written: file?.place.data(),
  };
}
