// A gateway that was killed leaves its outputs as they were. The next one makes safe only those of its own project.
import { reasonOf } from '../../drivers/errors';
import { isHardwarePwm, pinTitle, type PinSettings } from '../../drivers/gpio/settings';
import type { Log } from '../common/log';
import type { ProjectSettings } from '../project/project-settings';
import { bootId, RunRecordFile } from '../state/run-record';
import { driveSafe } from './drive';
import { OUTPUT_MAP_FILE, outputMapOf, readOutputMap, type OutputMap } from './output-map';

/** After a crash, drives the outputs that only the stored map has. Call it before the pins are claimed. */
export async function makeDroppedOutputsSafe(project: ProjectSettings, stateDir: string, log: Log): Promise<void> {
  const last = new RunRecordFile(stateDir).peek();
  // After an orderly end the outputs are safe, and may have been wired to something else since.
  if (!last?.running) return;
  let stored: OutputMap | undefined;
  try {
    stored = readOutputMap(stateDir);
  } catch (error) {
    log.warn(`cannot use ${OUTPUT_MAP_FILE} (${reasonOf(error)}), so an output that this project lacks may be on`);
  }
  if (!stored) return;
  const dropped = droppedOutputs(stored, outputMapOf(project), last.boot !== bootId());
  const names = [...dropped.gpio.pins.map(pinTitle), ...dropped.modules.map(({ name }) => `module ${name}`)].join(', ');
  if (!names) return;
  const what = `outputs of the last run that this project lacks or maps differently: ${names}`;
  if (await driveSafe(dropped, log)) log.info(`made safe the ${what}`);
  else log.error(`could not make safe all ${what}. They may be on, and are not tried again: check them yourself.`);
}

/** A reboot has reset the pins, but not the modules. */
export function droppedOutputs(stored: OutputMap, next: OutputMap, hasRebooted: boolean): OutputMap {
  const isKept = (pin: PinSettings): boolean =>
    next.gpio.pins.some((other) => other.line === pin.line && isHardwarePwm(other) === isHardwarePwm(pin));
  const pins = hasRebooted ? [] : stored.gpio.pins.filter((pin) => pin.direction === 'output' && !isKept(pin));
  const modules = stored.modules.filter(({ name }) => mappingOf(stored, name) !== mappingOf(next, name));
  const modbusModules = stored.modbusModules.filter(({ name }) => modules.some((module) => module.name === name));
  return { ...stored, gpio: { ...stored.gpio, pins }, modules, modbusModules };
}

/** All that decides where a module's safe values go, as it is stored. */
function mappingOf({ modules, modbusModules, buses }: OutputMap, module: string): string {
  const onBus = modbusModules.find(({ name }) => name === module);
  const bus = buses.find(({ name }) => name === onBus?.bus);
  return JSON.stringify([modules.find(({ name }) => name === module), onBus, bus]);
}
