import type { GpioSettings } from '../../drivers/gpio/settings';
import type { IioModuleSettings } from '../../drivers/iio/settings';
import type { BusSettings, ModbusModuleSettings } from '../../drivers/modbus/settings';
import type { Layout } from '../../runtime/memory/layout';
import type { IoPlan } from '../../runtime/scan/io-plan';
import type { CpuSettings } from '../../runtime/settings';
import type { CpusSettings } from './sections/cpus';
import type { LinkPeerSettings } from './sections/links/station';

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
