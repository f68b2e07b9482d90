import { ModuleBusSide } from '../../runtime/memory/module-image';
import { SimulatedSerial } from '../../runtime/modules/serial-simulation';
import type { SharedState } from '../../runtime/scan/shared-state';
import { StatusBlock } from '../../runtime/scan/status';
import { awaitFirstPolls, type Buses } from '../bus/buses';
import type { BusLog } from '../bus/fault-log';
import { SerialModule } from './serial-module';

type SerialModules = Pick<Buses, 'ready' | 'status' | 'stop'>;

const SIMULATED_STEP_MS = 5;

/** Starts every serial module on its port. A missing port is logged and tried again. */
export function startSerialModules(shared: Pick<SharedState, 'status' | 'modules'>, log: BusLog): SerialModules {
  const status = new StatusBlock(shared.status);
  const modules = shared.modules.flatMap((image) =>
    image.plan.serial ? new SerialModule(image, image.plan.serial, status, log) : [],
  );
  let stopped: Promise<string[]> | undefined;
  async function stop(): Promise<string[]> {
    const safe = await Promise.all(modules.map((module) => module.stop()));
    return modules.filter((_, at) => !safe[at]).map((module) => module.status().name);
  }
  return {
    ready: () => awaitFirstPolls(() => !stopped && modules.some((module) => module.status().state === 'waiting')),
    status: () => modules.map((module) => module.status()),
    stop: () => (stopped ??= stop()),
  };
}

/** The device at a simulated port. */
interface PlayedDevice {
  setConnected(connected: boolean): void;
  receive(bytes: string): void;
  onSent?: (bytes: string) => void;
}

/** Runs the modules that exchange frames with no port, and logs what they send. */
export function simulateSerialModules(
  shared: SharedState,
  log: BusLog,
): SerialModules & { simulated(name: string): PlayedDevice | undefined } {
  const status = new StatusBlock(shared.status);
  const devices = new Map<string, PlayedDevice>();
  const modules = shared.modules.flatMap((image) => {
    const { name, serial } = image.plan;
    if (!serial || serial.board) return [];
    const bus = new ModuleBusSide(image, status);
    const port = new SimulatedSerial(bus, status, serial, (bytes) => {
      log.info(`module ${name} sent ${JSON.stringify(bytes)}`);
      devices.get(name)?.onSent?.(bytes);
    });
    devices.set(name, {
      receive: (bytes) => port.receive(bytes),
      setConnected(connected) {
        bus.setState(connected ? 'online' : 'lost');
        if (!connected) port.unplug();
      },
    });
    return port;
  });
  const timer = setInterval(() => modules.forEach((module) => module.exchange(SIMULATED_STEP_MS)), SIMULATED_STEP_MS);
  return {
    async ready() {},
    status: () => [],
    simulated: (name) => devices.get(name),
    async stop() {
      clearInterval(timer);
      return [];
    },
  };
}
