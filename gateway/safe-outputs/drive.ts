import { createRequire } from 'node:module';
import { loadBoard } from '../../boards/board';
import { reasonOf } from '../../drivers/errors';
import { makeGpioSafe } from '../../drivers/gpio/abandoned';
import { isHardwarePwm } from '../../drivers/gpio/settings';
import { makeHardwarePwmSafe } from '../../drivers/pwm/open';
import { createModuleImage } from '../../runtime/memory/module-image';
import { StatusBlock } from '../../runtime/scan/status';
import { within } from '../common/deadline';
import type { Log } from '../common/log';
import type { OutputMap } from './output-map';

/** Whatever a bus's timeout is. The unit's TimeoutStopSec leaves room for this. */
const MODULES_LIMIT_MS = 15_000;

/** The pins do not wait for the bus libraries to load. */
const load = createRequire(__filename);

/** Tries every output, whichever fail, and logs those. True when all are known to be safe. */
export async function driveSafe(map: OutputMap, log: Log): Promise<boolean> {
  let isSafe = true;
  const fail = (error: unknown): void => {
    isSafe = false;
    log.error(reasonOf(error));
  };
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      fail(error);
    }
  };
  attempt(() => {
    if (map.gpio.pins.length === 0) return;
    const board = loadBoard(map.board);
    attempt(() => makeGpioSafe(map.gpio, board).forEach(fail));
    for (const pin of map.gpio.pins.filter(isHardwarePwm)) attempt(() => makeHardwarePwmSafe([pin], board.pwm));
  });

  // The drivers name each module that does not confirm.
  const drivers = [stopModbus, stopRelayBoards].map((stop) =>
    stop(map, log).then((unconfirmed) => (isSafe &&= unconfirmed.length === 0), fail),
  );
  if (!(await within(MODULES_LIMIT_MS, Promise.all(drivers))))
    fail(new Error(`not every module confirmed its safe values within ${MODULES_LIMIT_MS / 1000} s`));
  return isSafe;
}

// A new status block is that of a CPU that does not drive, so the drivers send the safe values.

async function stopModbus({ buses, modbusModules: modules, modules: plans }: OutputMap, log: Log): Promise<string[]> {
  if (modules.length === 0) return [];
  const { startBuses } = load('../../drivers/modbus/buses') as typeof import('../../drivers/modbus/buses');
  const status = new StatusBlock(StatusBlock.allocate());
  return startBuses({ buses, modules, images: plans.map(createModuleImage), status, log }).stop();
}

async function stopRelayBoards(map: OutputMap, log: Log): Promise<string[]> {
  const modules = map.modules.filter(({ serial }) => serial).map(createModuleImage);
  if (modules.length === 0) return [];
  const { startSerialModules } = load(
    '../../drivers/serial/serial-modules',
  ) as typeof import('../../drivers/serial/serial-modules');
  const boards = startSerialModules({ modules, status: StatusBlock.allocate() }, log);
  // A board that is told to stop does not open its port any more.
  await boards.ready();
  return boards.stop();
}
