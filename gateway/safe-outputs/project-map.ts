import { join } from 'node:path';
import { applyBoardFile } from '../project/board-file';
import { FileDiagnostics } from '../project/file-diagnostics';
import { PROJECT_FILE } from '../project/load';
import { refuseProject } from '../project/refuse';
import { projectSchema } from '../project/schema';
import { readSettings } from '../project/settings';
import { readYamlFile } from '../project/yaml/file';
import { outputMapOf, type OutputMap } from './output-map';

/** Reads no program, so one that does not compile is no obstacle. Nothing for `board: sim`. */
export function mapOfProject(dir: string): OutputMap | undefined {
  const diagnostics = new FileDiagnostics();
  const file = readYamlFile(join(dir, PROJECT_FILE), projectSchema, diagnostics);
  const settings =
    file && readSettings(applyBoardFile(file, diagnostics, file.value.encoding).project, undefined, diagnostics);
  if (!settings || diagnostics.hasErrors) refuseProject(diagnostics, 'driven');
  return settings.plan.simulated ? undefined : outputMapOf(settings);
}
