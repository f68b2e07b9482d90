import type { Diagnostics } from '../diagnostics';
import { fingerprint } from '../scan/fingerprint';
import { checkProject, checkRoom } from './check/project';
import { coilsOf } from './coils';
import type { CompiledProject, CompileInput } from './compiled';
import { emitProject } from './emit/project';
import { Unit } from './emit/unit';
import { lint } from './lint';
import { Storage } from './storage';
import { wordAreasOf } from './word-areas';

function analyse(input: CompileInput, storage: Storage, diagnostics: Diagnostics): ReturnType<typeof checkProject> {
  const project = checkProject(input, storage, diagnostics);
  lint(input, project, diagnostics);
  return project;
}

/** Makes no code. Reports all that `compile` would, but for a lack of room for the code's own tables. */
export function check(input: CompileInput, diagnostics: Diagnostics): undefined {
  analyse(input, new Storage(input.layout), diagnostics);
}

/** Checks and compiles a project. Gives nothing when `diagnostics` holds an error, its own or an earlier one. */
export function compile(input: CompileInput, diagnostics: Diagnostics): CompiledProject | undefined {
  const storage = new Storage(input.layout);
  const project = analyse(input, storage, diagnostics);
  if (diagnostics.hasErrors) return undefined;
  const unit = new Unit(input, project, storage);
  const interrupts = emitProject(unit);
  // The code brings constant tables of its own.
  checkRoom(input, storage, diagnostics);
  if (diagnostics.hasErrors) return undefined;
  const checking = new Set(unit.sites.filter(({ what }) => what === 'CHK').map(({ program }) => program));
  return {
    module: new WebAssembly.Module(unit.module.finish()),
    layout: input.layout,
    programs: project.programs.map(({ name, execution, localDevices }) => ({
      name,
      execution,
      localDevices,
      hasCheck: checking.has(name),
    })),
    interrupts,
    labels: project.labels,
    sites: unit.sites,
    sitesFingerprint: fingerprint(
      unit.sites.map(({ program, what, line, column }) => `${program} ${what} ${line} ${column}`),
    ),
    stored: storage.stored,
    initialData: storage.initialData,
    data: storage.regions.map((region) => region.used),
    scratch: storage.scratch.used,
    imports: [...unit.forms.keys()],
    wordAreas: wordAreasOf(input.layout, project.labels),
    coils: coilsOf(project.programs, input.layout, project.labels),
    probes: input.hasProbes ? { all: project.probes, reached: new Uint8Array(project.probes.length) } : undefined,
  };
}
