import type { CompiledProject } from '../../runtime/compiler/compiled';
import type { CompiledPlant } from '../../runtime/plant/compiled-plant';
import type { TracePlan } from '../../runtime/surroundings/plan';
import type { BoardFile } from './board-file';
import type { BuiltFrom } from './built-from';
import type { ProjectSettings } from './project-settings';
import type { Servers } from './sections/servers';
import type { LogSettings } from './sections/logs';
import type { RoutingSettings } from './sections/routing';
import type { ScheduleSettings } from './sections/schedules';
import type { Data } from './yaml/place';

/** A project, validated and compiled. */
export interface Project extends ProjectSettings {
  readonly compiled: CompiledProject;
  /** By device, in upper case. */
  readonly comments: ReadonlyMap<string, string>;
  /** The same, file by file. */
  readonly commentFiles: readonly { readonly path: string; readonly comments: ReadonlyMap<string, string> }[];
  readonly boardFile?: BoardFile;
  /** The code page of files that are not Unicode. */
  readonly encoding?: string;
  /** The model of the machine, for the virtual clock and `--sim`. */
  readonly plant?: CompiledPlant;
  readonly trace?: TracePlan;
  readonly schedules: readonly ScheduleSettings[];
  readonly logs: readonly LogSettings[];
  readonly servers?: Servers;
  readonly routing?: RoutingSettings;
  /** The project file as it is written, for telling what an edit has changed. */
  readonly written?: Data;
  /** On a running gateway: the texts that these very programs were compiled from. */
  readonly builtFrom?: BuiltFrom;
}
