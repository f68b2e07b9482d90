import type { ModuleImage } from '../../runtime/memory/module-image';
import type { StatusBlock } from '../../runtime/scan/status';
import { awaitFirstPolls, unconfirmedWarning, type Buses } from '../bus/buses';
import type { BusLog } from '../bus/fault-log';
import { Bus, type BusModule } from './bus';
import { backendFor } from './master';
import type { BusSettings, ModbusModuleSettings } from './settings';

export interface BusesOptions {
  readonly buses: readonly BusSettings[];
  readonly modules: readonly ModbusModuleSettings[];
  /** Found by the module's name; those of local modules are ignored. */
  readonly images: readonly ModuleImage[];
  /** Says whether the CPU drives the outputs. While it does not, they get their safe values. */
  readonly status: StatusBlock;
  readonly log: BusLog;
}

/** Starts polling on this thread, which must be the main one. A missing port or server is logged and tried again. */
export function startBuses(options: BusesOptions, createBackend = backendFor): Buses {
  const { status, log } = options;
  const modules = options.modules.map((settings): BusModule => {
    const image = options.images.find(({ plan }) => plan.name === settings.name);
    if (!image) throw new Error(`module ${settings.name} has no image`);
    return { settings, image };
  });
  const buses = options.buses.flatMap((bus) => {
    const own = modules.filter(({ settings }) => settings.bus === bus.name);
    return own.length === 0 ? [] : [new Bus(bus, createBackend(bus), own, status, log)];
  });
  const pollers = buses.flatMap((bus) => bus.pollers);

  let stopped: Promise<string[]> | undefined;
  async function stop(): Promise<string[]> {
    await Promise.all(buses.map((bus) => bus.stop()));
    const unconfirmed = pollers.filter((poller) => !poller.isLeftSafe).map(({ settings }) => settings.name);
    for (const name of unconfirmed) log.warn(unconfirmedWarning(name));
    return unconfirmed;
  }

  return {
    ready: () => awaitFirstPolls(() => !stopped && pollers.some(({ state }) => state === 'waiting')),
    status: () =>
      buses.flatMap((bus) =>
        bus.pollers.map((poller) => ({ ...poller.status(), ...(bus.isStalled && { stalled: true }) })),
      ),
    rejoin: (name) => pollers.find(({ settings }) => settings.name === name)?.rejoin(),
    stop: () => (stopped ??= stop()),
  };
}
