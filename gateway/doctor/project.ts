import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { counted } from '../common/output';
import { stateDirectory, type Signpost } from '../control/address';
import { FileDiagnostics, where } from '../project/file-diagnostics';
import { loadProject, PROJECT_FILE } from '../project/load';
import type { Project } from '../project/project';
import type { Finding } from './finding';
import type { Machine } from './machine';

export function checkProject(
  machine: Machine,
  dir: string,
  running: Signpost | undefined,
): { project?: Project; findings: Finding[] } {
  const check = 'project';
  if (!existsSync(join(dir, PROJECT_FILE))) {
    const message = `There is no ${PROJECT_FILE} in ${dir}, so only the machine is examined.`;
    return { findings: [{ check, level: 'ok', message }] };
  }
  const diagnostics = new FileDiagnostics();
  const project = loadProject(dir, diagnostics, { withoutPlant: true });
  if (!project) {
    const errors = diagnostics.errors();
    const message = `${counted(errors.length, 'error')}, starting at ${where(errors[0])}: ${errors[0].message}`;
    const fix = 'Correct what "rungate check" lists. Until then its pins and ports cannot be examined.';
    return { findings: [{ check, level: 'error', message, fix }] };
  }
  const message = `${project.name} compiles${running ? `, and is running as process ${running.pid}` : ''}.`;
  return { project, findings: [{ check, level: 'ok', message }, ...(running ? [] : checkStateFolder(machine, dir))] };
}

function checkStateFolder(machine: Machine, dir: string): Finding[] {
  const state = stateDirectory(dir, false, process.env);
  let nearest = state;
  while (!machine.resolve(nearest)) nearest = dirname(nearest);
  if (machine.mayWrite(nearest)) return [];
  const message = `This user cannot write the state folder ${state}.`;
  const fix = `Make this user the owner of ${nearest}, or set STATE_DIRECTORY to a folder that it can write.`;
  return [{ check: 'project', level: 'error', message, fix }];
}
