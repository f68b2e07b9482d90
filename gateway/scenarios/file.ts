import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { LoadOptions } from '../project/built-from';
import type { FileDiagnostics } from '../project/file-diagnostics';
import { loadProject, PROJECT_FILE } from '../project/load';
import type { Project } from '../project/project';
import { fileEncoding } from '../project/sections/encoding';
import { pathOf } from '../project/sources';
import { keys, list, text } from '../project/yaml/fields';
import { formatVersion, readYamlFile } from '../project/yaml/file';
import { shownAs } from '../project/yaml/json-schema';
import { itemsOf, part, type Place } from '../project/yaml/place';
import { caseSchema, type CaseSetting } from './case';
import { alwaysSchema } from './invariants/invariants';
import { traceListSchema } from './trace-list';

export const scenarioSchema = keys({
  format: formatVersion.optional(),
  project: text('the path of a project folder').optional(),
  encoding: fileEncoding.optional(),
  always: alwaysSchema.optional(),
  trace: traceListSchema.optional(),
  // Each case is validated by itself, so that a mistake in one lets the others run.
  cases: list(shownAs(z.unknown(), ({ inline }) => inline(caseSchema))).refine(
    ({ length }) => length > 0,
    'there are none.',
  ),
});

export interface ScenarioCase {
  readonly name: string;
  readonly place: Place;
  readonly setting: CaseSetting;
}

export function isScenarioFile(path: string): boolean {
  return /\.scenario\.ya?ml$/i.test(path);
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** The scenario files under a folder, in order of name. Hidden folders and node_modules are left out. */
export function scenarioFilesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((one, other) => (one.name < other.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? scenarioFilesIn(path) : isScenarioFile(path) ? [path] : [];
    });
}

/** Gives no case when the file itself has a mistake. */
export function readScenarioFile(
  path: string,
  diagnostics: FileDiagnostics,
  encoding?: string,
  coverage?: CaseSetting['coverage'],
): ScenarioCase[] {
  const file = readYamlFile(path, scenarioSchema, diagnostics, encoding);
  if (!file || diagnostics.hasErrors) return [];
  const project = part(file, 'project');
  const setting = {
    encoding: encoding ?? file.value.encoding,
    always: part(file, 'always'),
    traced: part(file, 'trace'),
    coverage,
    origin: project && { path: join(pathOf(project), PROJECT_FILE), encoding },
    loadProject: project && projectLoader(pathOf(project), { encoding, coverage }),
  };
  return itemsOf(part(file, 'cases')).map(({ place }, index) => {
    const name = place.child('name')?.content;
    return { name: (typeof name === 'string' && name.trim()) || `case ${index + 1}`, place, setting };
  });
}

function projectLoader(dir: string, options: LoadOptions): CaseSetting['loadProject'] {
  let unchanged: Project | undefined;
  return (diagnostics, overrides) =>
    overrides
      ? loadProject(dir, diagnostics, { ...options, overrides })
      : (unchanged ??= loadProject(dir, diagnostics, options));
}
