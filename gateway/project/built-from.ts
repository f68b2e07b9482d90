// What a project is built from, and what it takes to build it again.
import type { ProgramJob } from '../../drivers/storage/storage';
import type { Probes } from '../../runtime/compiler/probes';
import type { SharedSections } from './schema';
import type { Placed } from './yaml/place';

/** What a scenario's case puts in place of the project's own sections. */
export type Overrides = Placed<SharedSections & { readonly st?: string; readonly list?: string }>;

export interface LoadOptions {
  /** The code page of files that are not Unicode, in place of the project file's `encoding:`. */
  readonly encoding?: string;
  readonly overrides?: Overrides;
  /** Only the diagnostics are wanted: no code is made, and no project is given. */
  readonly checkOnly?: boolean;
  /** The plant is not even read, so that no mistake in it keeps a real machine from running. */
  readonly withoutPlant?: boolean;
  /** Makes a coverage build of the programs, and is given its probes. */
  readonly coverage?: { add(probes: Probes): void };
}

/** Without `overrides` and `coverage` it is plain data, and can cross threads. */
export interface Origin extends LoadOptions {
  /** The project file, unless the overrides are all there is. */
  readonly path?: string;
  /** Files as they were first read. They win over the disk, so that loading one program changes no other. */
  readonly texts?: ReadonlyMap<string, string | readonly string[]>;
}

/** How the running programs differ from the project's. */
export interface ProgramChanges {
  /** Places in the project's own order of programs. */
  readonly unloaded: readonly number[];
  readonly loaded: readonly NonNullable<ProgramJob['load']>[];
}

/** All that it takes to read the running programs again. It is plain data. */
export interface BuiltFrom {
  readonly origin: Origin;
  readonly changes?: ProgramChanges;
  /** Only for naming the loaded files. */
  readonly stateDir?: string;
}
