import { ModuleBusSide } from '../../runtime/memory/module-image';
import type { ModuleRun } from '../../runtime/scan/io-plan';
import type { SharedState } from '../../runtime/scan/shared-state';
import { StatusBlock } from '../../runtime/scan/status';

/** A module on a simulated bus. It keeps what it is sent, and reports what its arrays hold. */
class SimModule {
  /** By offset from the head address, or from G0. */
  readonly points: Readonly<Record<ModuleRun['area'], Uint16Array>>;
  isConnected = true;

  constructor(private readonly bus: ModuleBusSide) {
    const { points, bufferWords, runs } = bus.plan;
    const room = (area: ModuleRun['area'], least = 0): Uint16Array =>
      new Uint16Array(Math.max(least, ...runs.map((run) => (run.area === area ? run.offset + run.count : 0))));
    const refreshed = { M: room('M'), L: room('L'), B: room('B'), D: room('D'), W: room('W'), ZR: room('ZR') };
    this.points = { X: room('X', points), Y: room('Y', points), G: room('G', bufferWords), ...refreshed };
  }

  /** One round of a poller: the outputs, then a poll. */
  exchange(): void {
    const { bus, points } = this;
    if (!this.isConnected) {
      bus.setState('lost');
      return;
    }
    for (const write of bus.takeOutputs()) {
      const { area, offset } = bus.plan.runs[write.run];
      points[area].set(write.values, offset + write.at);
      bus.acknowledge(write);
    }
    bus.beginPoll();
    bus.plan.runs.forEach(({ area, offset, count, access }, run) => {
      if (access !== 'write') bus.setInputs(run, points[area].subarray(offset, offset + count));
    });
    bus.publish();
    bus.setState('online');
  }
}

/** Each round wakes the main thread. A plant and a simulated write reach the scan without one. */
const POLL_MS = 20;

/** Stands in for every bus of a project, on the main thread. */
export class SimBus {
  /** The modules that are on a bus, by name. */
  readonly modules: ReadonlyMap<string, SimModule>;
  /** The others, which nothing polls. */
  private readonly unpolled: ReadonlyMap<string, ModuleBusSide>;
  private timer: NodeJS.Timeout | undefined = undefined;

  constructor(shared: SharedState) {
    const status = new StatusBlock(shared.status);
    const onBus = shared.modules.filter(({ plan }) => plan.onBus);
    this.modules = new Map(onBus.map((image) => [image.plan.name, new SimModule(new ModuleBusSide(image, status))]));
    const others = shared.modules.filter(({ plan }) => !plan.onBus);
    this.unpolled = new Map(others.map((image) => [image.plan.name, new ModuleBusSide(image, status)]));
  }

  has(name: string): boolean {
    return this.modules.has(name) || this.unpolled.has(name);
  }

  /** Takes effect at once, not at the next round. */
  setConnected(name: string, connected: boolean): void {
    this.unpolled.get(name)?.setState(connected ? 'online' : 'lost');
    const module = this.modules.get(name);
    if (!module) return;
    module.isConnected = connected;
    module.exchange();
  }

  start(): void {
    this.exchange();
    if (this.modules.size > 0) this.timer ??= setInterval(() => this.exchange(), POLL_MS);
  }

  /** Ends with one more round, which delivers the safe values when the CPU has stopped. */
  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.exchange();
  }

  exchange(): void {
    for (const module of this.modules.values()) module.exchange();
  }
}
