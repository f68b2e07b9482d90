import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import type { Log } from '../common/log';
import { FileDiagnostics } from '../project/file-diagnostics';
import { loadProject, PROJECT_FILE } from '../project/load';
import type { Project } from '../project/project';
import { refuseProject } from '../project/refuse';
import type { Build } from '../surroundings/prepare-change';
import { RUNNING_FLAGS } from './v8-flags';

export interface LoadedProject extends Project {
  readonly builtFrom: Pick<Build, 'origin'>;
}

/** Loads a project for running, with all its code optimised before the first scan. */
export function loadForRunning(dir: string, log: Log, withoutPlant = true): LoadedProject {
  for (const flag of RUNNING_FLAGS) setFlagsFromString(flag);
  const texts = new Map<string, string>();
  const diagnostics = new FileDiagnostics(texts);
  const project = loadProject(dir, diagnostics, { withoutPlant });
  if (!project) refuseProject(diagnostics);
  for (const warning of diagnostics.runningWarnings()) log.warn(warning);
  const origin = { path: join(dir, PROJECT_FILE), texts, withoutPlant };
  return { ...project, builtFrom: { origin } };
}
