import { loadBoard } from '../../boards/board';
import { GpioError } from '../../drivers/gpio/chip';
import { backendWarning, closeGpio, openGpio, writeSafeValues } from '../../drivers/gpio/open';
import type { GpioHandle } from '../../drivers/gpio/port';
import { createSimLines } from '../../drivers/sim/sim-pins';
import type { SharedState } from '../../runtime/scan/shared-state';
import { CommandError } from '../common/command-error';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import type { FieldBuses, FieldDriver } from './field-drivers/driver';
import { iioDriver } from './field-drivers/iio';
import { modbusDriver } from './field-drivers/modbus';
import { serialDriver } from './field-drivers/serial';
import { simulatedDriver } from './field-drivers/simulated';
import type { PinHandle } from './pins';

export type { FieldBuses };

const FIELD_DRIVERS: readonly FieldDriver[] = [simulatedDriver, modbusDriver, iioDriver, serialDriver];

/** A project's pins, real or simulated, as the main thread holds them. */
export interface FieldPins {
  readonly handle: PinHandle;
  makeSafe(): void;
  /** Makes them safe too. No thread may use them afterwards. */
  close(): void;
}

/** Claims the pins with the outputs at their safe values, or throws with none claimed. Nothing when none is mapped. */
export function openPins(project: Project, { plan }: SharedState, log: Log): FieldPins | undefined {
  if (project.gpio.pins.length === 0) return undefined;
  if (plan.simulated) return { handle: { sim: createSimLines(plan) }, makeSafe() {}, close() {} };
  let gpio: GpioHandle;
  try {
    gpio = openGpio(project.gpio, loadBoard(project.board));
  } catch (error) {
    throw error instanceof GpioError ? new CommandError(error.message) : error;
  }
  const warning = backendWarning(project.gpio, gpio);
  if (warning) log.warn(warning);
  return { handle: { gpio }, makeSafe: () => writeSafeValues(gpio), close: () => closeGpio(gpio) };
}

/** Starts every driver that has modules to serve, and joins them into one. */
export function openBuses(project: Project, shared: SharedState, log: Log): FieldBuses {
  const drivers = FIELD_DRIVERS.flatMap((start) => start(project, shared, log) ?? []);
  return {
    async ready() {
      await Promise.all(drivers.map((driver) => driver.ready()));
    },
    status: () => drivers.flatMap((driver) => driver.status()),
    rejoin: (name) => drivers.map((driver) => driver.rejoin?.(name)).find((reason) => reason !== undefined),
    simulated: (name) => drivers.map((driver) => driver.simulated?.(name)).find((module) => module !== undefined),
    stop: async () => (await Promise.all(drivers.map((driver) => driver.stop()))).flat(),
  };
}
