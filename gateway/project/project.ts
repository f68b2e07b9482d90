import type { GpioSettings } from '../../drivers/gpio/settings';
import type { IioModuleSettings } from '../../drivers/iio/settings';
import type { BusSettings, ModbusModuleSettings } from '../../drivers/modbus/settings';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import type { Layout } from '../../runtime/memory/layout';
import type { CompiledPlant } from '../../runtime/plant/compiled-plant';
import type { IoPlan } from '../../runtime/scan/io-plan';
import type { CpuSettings } from '../../runtime/settings';
import type { TracePlan } from '../../runtime/surroundings/plan';
import type { BuiltFrom } from './origin';
import type { CpusSettings } from './sections/cpus';
import type { Servers } from './sections/servers';
import type { LinkPeerSettings } from './sections/links/station';
import type { LogSettings } from './sections/logs';
import type { RoutingSettings } from './sections/routing';
import type { ScheduleSettings } from './sections/schedules';
import type { Data } from './yaml/place';

/** What the project file says, with the defaults filled in. Plain data, so that it can cross threads. */
export interface ProjectSettings {
  /** The absolute path of its folder. */
  readonly dir: string;
  readonly name: string;
  /** `auto`, `sim` or a model's name. With a board file, it is the model that the file names. */
  readonly board: string;
  readonly cpu: CpuSettings;
  readonly cpus?: CpusSettings;
  readonly layout: Layout;
  /** Its inputs and outputs are in the order of `gpio.pins`. `simulated` is set only by `board: sim`. */
  readonly plan: IoPlan;
  readonly gpio: GpioSettings;
  readonly buses: readonly BusSettings[];
  /** The modules that are on a bus. Each has the name of its entry in `plan.modules`. */
  readonly modbusModules: readonly ModbusModuleSettings[];
  readonly iioModules: readonly IioModuleSettings[];
  readonly linkPeers: readonly LinkPeerSettings[];
}

/** What is left to show of a user's board file, once its terminals have been turned into lines. */
export interface BoardFile {
  readonly title: string;
  /** The name of each terminal, by its line. */
  readonly terminals: ReadonlyMap<string, string>;
}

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
