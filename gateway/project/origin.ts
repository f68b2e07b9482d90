// Compiles a project again from what it was first built from, with programs added or left out.
import { parse, resolve } from 'node:path';
import type { ProgramJob } from '../../drivers/storage/storage';
import type { SourceText } from '../../runtime/language/parse';
import { decode } from '../files/decode';
import type { ReadOptions } from '../files/read-text';
import type { BuiltFrom, Origin, ProgramChanges, Overrides } from './built-from';
import { FileDiagnostics } from './file-diagnostics';
import { buildProject } from './load';
import type { Project } from './project';
import { projectSchema, type ProjectFile } from './schema';
import { readYamlFile } from './yaml/file';
import type { Placed } from './yaml/place';

export const NO_CHANGES: ProgramChanges = { unloaded: [], loaded: [] };

/** The running programs are the project's that are left, then the loaded ones. */
export function afterJob({ unloaded, loaded }: ProgramChanges, job: ProgramJob, ownCount: number): ProgramChanges {
  const left = Array.from({ length: ownCount }, (_, at) => at).filter((at) => !unloaded.includes(at));
  const { unload = -1, load } = job;
  return {
    unloaded: unloaded.concat(left[unload] ?? []),
    loaded: loaded.filter((_, at) => left.length + at !== unload).concat(load ?? []),
  };
}

/** Reads an origin's files. */
class OriginFiles extends FileDiagnostics {
  readonly extra = new Map<string, Uint8Array>();

  constructor(private readonly origin: Origin) {
    super();
  }

  projectFile(): Placed<ProjectFile> | undefined {
    const { path, encoding } = this.origin;
    return path === undefined ? undefined : readYamlFile(path, projectSchema, this, encoding);
  }

  override read(file: string, options: ReadOptions = {}): SourceText | undefined {
    const bytes = this.extra.get(file);
    const known = bytes ? decode(Buffer.from(bytes), file, options.encoding, this) : this.origin.texts?.get(file);
    if (known === undefined) return bytes ? undefined : super.read(file, options);
    const source = { file, text: typeof known === 'string' ? known : known.join('\n') };
    this.remember(source);
    return source;
  }
}

type Programs = Pick<Overrides['value'], 'st' | 'list' | 'programs'>;

/** Leaves gaps, since each entry finds its place in the file by its index. */
function changed<Value extends Programs>(
  { value, place }: Placed<Value>,
  unloaded: readonly number[],
  files: readonly string[],
): Placed<Value> {
  const hasInline = (value.st ?? value.list) !== undefined;
  const programs = [
    ...(value.programs ?? []).map((each, at) => (unloaded.includes(hasInline ? at + 1 : at) ? undefined : each)),
    ...files.map((file) => ({ file, name: parse(file).name, run: 'standby' })),
    undefined,
  ];
  // A trace goes on as it began, and may name a label of a program that is unloaded.
  return {
    value: { ...value, trace: undefined, ...(unloaded.includes(0) && { st: undefined, list: undefined }), programs },
    place,
  };
}

export type Recompiled = { readonly project: Project } | { readonly errors: string };

/** The project file as it would be had it listed the running programs, and the reader of its files. */
export function reopen({ origin, changes: { unloaded, loaded } = NO_CHANGES, stateDir = '' }: BuiltFrom): {
  file: Placed<ProjectFile> | undefined;
  overrides: Overrides | undefined;
  diagnostics: FileDiagnostics;
} {
  const diagnostics = new OriginFiles(origin);
  for (const { path, bytes } of loaded) diagnostics.extra.set(resolve(stateDir, path), bytes);
  const files = [...diagnostics.extra.keys()];
  let file = diagnostics.projectFile();
  let { overrides } = origin;
  if (overrides && (!file || overrides.value.programs)) overrides = changed(overrides, unloaded, files);
  else file &&= changed(file, unloaded, files);
  return { file, overrides, diagnostics };
}

/** `stateDir` is only for naming the loaded files in messages. */
export function recompile(origin: Origin, changes: ProgramChanges, stateDir: string): Recompiled {
  const { file, overrides, diagnostics } = reopen({ origin, changes, stateDir });
  const { encoding, coverage } = origin;
  const project = buildProject(file, diagnostics, { encoding, coverage, overrides, withoutPlant: true });
  return project ? { project } : { errors: diagnostics.formatErrors() };
}
