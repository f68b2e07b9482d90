// The scan and tick sides as the real-time threads use them, but stepped by hand, with simulated pins and modules.
import { SimBus } from '../../drivers/sim/sim-modules';
import { createSimLines, SimPins } from '../../drivers/sim/sim-pins';
import { DeviceMemory } from '../../runtime/memory/device-memory';
import { PointResolver } from '../../runtime/points/resolver';
import { encodeValue } from '../../runtime/points/values';
import { NO_IO, type IoPlan, type ModulePlan } from '../../runtime/scan/io-plan';
import { RequestClient } from '../../runtime/scan/request-client';
import { ScanSide } from '../../runtime/scan/scan-side';
import { createSharedState } from '../../runtime/scan/shared-state';
import { StatusBlock, type ModeRequest } from '../../runtime/scan/status';
import { TickSide } from '../../runtime/scan/tick-side';
import { VirtualClock } from '../../runtime/scan/virtual-clock';
import { powerOn, type Case } from './scenario';

interface RigOptions extends Partial<Omit<IoPlan, 'modules'>> {
  /** Puts the case's first module on a bus. */
  module?: Partial<ModulePlan>;
  startUs?: number;
}

export function createRig(written: Case, { module, startUs = 0, ...wiring }: RigOptions = {}) {
  const { project } = powerOn(written);
  const { compiled, cpu } = project;
  const modules = project.plan.modules.map((plan, index) => (index === 0 ? { ...plan, onBus: true, ...module } : plan));
  const plan = { ...NO_IO, ...wiring, modules };
  const shared = createSharedState(cpu, plan, compiled.layout);
  const clock = new VirtualClock();
  clock.us = startUs;
  const lines = createSimLines(plan);
  const scanPins = new SimPins(lines);
  const tickPins = new SimPins(lines);
  const scanSide = new ScanSide(shared, compiled, { clock, pins: scanPins });
  const tickSide = new TickSide(shared, tickPins);
  const client = new RequestClient(shared);
  const memory = new DeviceMemory(compiled.layout, shared.wasm);
  const points = new PointResolver(compiled.layout, compiled.labels);
  const locate = (name: string) => points.resolve(name);
  const served = <Result>(request: Promise<Result>) => {
    scanSide.step();
    return request;
  };

  const rig = {
    project,
    shared,
    clock,
    scanSide,
    client,
    scanPins,
    tickPins,
    locate,
    pins: new SimPins(lines),
    bus: new SimBus(shared),
    status: new StatusBlock(shared.status),
    tick() {
      tickSide.tick(clock.now());
    },
    /** Ticks, with the scan thread keeping up. */
    run(milliseconds = 1) {
      for (let left = milliseconds; left > 0; left--) {
        rig.tick();
        scanSide.step();
        clock.us += 1000;
      }
    },
    /** Ticks, with the scan thread hung. */
    runTicksOnly(milliseconds: number) {
      for (let left = milliseconds; left > 0; left--, clock.us += 1000) rig.tick();
    },
    /** A bit or a word as the program sees it. */
    peek(name: string) {
      const { address, type } = locate(name);
      return type.kind === 'BOOL' ? memory.bytes[address] : memory.words[address >> 1];
    },
    encode: (values: Record<string, number>) =>
      Object.entries(values).map(([name, value]) =>
        encodeValue(points.resolve(name), String(value), cpu.stringEncoding),
      ),
    write: (values: Record<string, number>) => served(client.write(rig.encode(values))),
    read: async (...names: string[]) => (await served(client.read(names.map(locate)))).map((bytes) => [...bytes]),
    setMode: (mode: ModeRequest) => served(client.setMode(mode)),
  };
  return rig;
}
