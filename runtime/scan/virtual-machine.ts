import type { CompiledProject } from '../compiler/compiled';
import { PeerSide } from '../cpus/peer-image';
import { SimulatedPeer } from '../cpus/simulated-peer';
import { DeviceMemory } from '../memory/device-memory';
import { FIXED_AREAS } from '../memory/layout';
import type { Location } from '../memory/location';
import { ModuleBusSide } from '../memory/module-image';
import { FUEL } from '../memory/registers';
import { SimulatedSerial } from '../modules/serial-simulation';
import type { CompiledPlant } from '../plant/compiled-plant';
import { PlantView, type PlantFault } from '../plant/plant-view';
import type { CpuSettings } from '../settings';
import type { SurroundingsPlan } from '../surroundings/plan';
import { SimulatedTransfers } from '../transfers/simulation';
import { clear, type Clear } from './clear';
import { readActivity, type Activity } from './activity';
import { Controller } from './controller';
import { DeviceAccess, type Place } from './device-access';
import type { IoPlan } from './io-plan';
import { TICK_US } from './ports';
import { placeOf, RequestRefused, type DeviceWrite } from './requests';
import { createSharedState } from './shared-state';
import type { CpuStatus, ModeRequest } from './status';
import { TickSide } from './tick-side';
import { VirtualClock } from './virtual-clock';

export interface VirtualOptions {
  readonly cpu: CpuSettings;
  readonly plan: IoPlan;
  readonly compiled: CompiledProject;
  /** The calendar at power-on, as `Date.UTC` of the local date and time. By default 2000-01-01 00:00. */
  readonly calendarMs?: number;
  readonly storage?: VirtualStoragePort;
  readonly plant?: CompiledPlant;
}

/** Stands for the thread that serves the state folder. */
export interface VirtualStoragePort {
  readonly plan: SurroundingsPlan;
  /** Called after each cycle. */
  serve(replace: (compiled: CompiledProject) => boolean): void;
}

export interface Edge {
  readonly atUs: number;
  /** The level after the edge. */
  readonly level: number;
}

/** What one turn of a loop counts against the watchdog, since the clock stands still during a scan. */
const LOOP_NS = 20;
export const REFUEL_US = Math.round((FUEL * LOOP_NS) / 1000);

/** The scan and the tick in one thread, on a virtual clock, with all I/O simulated. It starts in RUN with no scan done. */
export class VirtualMachine {
  /** By name, the serial modules that exchange frames, with what they have sent. */
  readonly serial = new Map<string, { readonly port: SimulatedSerial; readonly sent: string[] }>();
  /** The other CPUs, by their numbers. */
  readonly peers = new Map<number, SimulatedPeer>();
  /** Called at the END of each scan. What it throws ends the run, with the clock still at that scan. */
  afterScan: (() => void) | undefined = undefined;
  readonly activity: () => Activity;
  private readonly plant: PlantView | undefined;
  private readonly clock: VirtualClock;
  readonly controller: Controller;
  private readonly transfers: SimulatedTransfers;
  private readonly tick: TickSide;
  private readonly access: DeviceAccess;
  private readonly modules: ModuleBusSide[];
  private readonly latch: CpuSettings['latch'];
  private readonly scanUs: number;
  private readonly storage: VirtualStoragePort | undefined;
  private readonly replace = (compiled: CompiledProject): boolean => this.controller.replace(compiled);
  private observer: ((isMidScan: boolean) => void) | undefined = undefined;
  private nextTickUs = 0;
  private nextScanUs = 0;

  constructor({ cpu, plan, compiled, calendarMs, storage, plant }: VirtualOptions) {
    this.storage = storage;
    this.latch = cpu.latch;
    this.scanUs = cpu.scanUs || TICK_US;
    this.clock = new VirtualClock(calendarMs);
    const modules = plan.modules.map((module) => ({ ...module, onBus: false, standsForBus: module.onBus }));
    const shared = createSharedState(
      { ...cpu, scanUs: this.scanUs },
      { ...plan, modules, simulated: true },
      compiled.layout,
      storage?.plan,
    );
    shared.plant = plant;
    this.activity = () => readActivity(shared, this.compiled.programs.length);
    this.plant = plant && new PlantView(plant, shared);
    for (const image of shared.peers)
      this.peers.set(
        image.number,
        new SimulatedPeer(new PeerSide(image), new DeviceMemory(shared.layout, shared.wasm)),
      );
    this.controller = new Controller(shared, compiled, {
      clock: this.clock,
      start: 'run',
      refuelUs: REFUEL_US,
    });
    this.transfers = new SimulatedTransfers(shared.transfers, this.peers);
    this.tick = new TickSide(shared);
    this.access = new DeviceAccess(this.controller.io);
    this.modules = shared.modules.map((image) => new ModuleBusSide(image, this.controller.status));
    for (const bus of this.modules) {
      const { name, serial } = bus.plan;
      if (!serial || serial.board) continue;
      const sent: string[] = [];
      const port = new SimulatedSerial(bus, this.controller.status, serial, (bytes) => sent.push(bytes));
      this.serial.set(name, { port, sent });
    }
  }

  /** Virtual time since the machine was made. */
  get nowUs(): number {
    return this.clock.us;
  }

  /** What runs now: a program may have loaded or unloaded others. */
  get compiled(): CompiledProject {
    return this.controller.programs.compiled;
  }

  status(): CpuStatus {
    return this.controller.status.read();
  }

  read(locations: readonly Location[]): Uint8Array[] {
    return locations.map((location) => {
      const place = placeOf(location);
      const bytes = new Uint8Array(place.length);
      this.access.read(place, bytes, 0);
      return bytes;
    });
  }

  /** For what is read at every scan, since it allocates nothing. */
  readInto(place: Place, bytes: Uint8Array, at = 0): void {
    this.access.read(place, bytes, at);
  }

  /** `observer` is called whenever a value may have changed: after a write, a tick, a scan or a direct output. */
  observe(observer: ((isMidScan: boolean) => void) | undefined): void {
    this.observer = observer;
    this.controller.io.outputs.observer = observer && ((): void => observer(true));
  }

  write(writes: readonly DeviceWrite[]): void {
    const places = writes.map(({ location, bytes }) => placeOf(location, bytes.length));
    places.forEach((place, index) => {
      const refusal = this.access.refusalOf(place, writes[index].bytes, 0);
      if (refusal) throw new RequestRefused(refusal, index);
    });
    places.forEach((place, index) => this.access.write(place, writes[index].bytes, 0));
    this.observer?.(false);
  }

  /** Gives back to the plant the inputs that writes took from it, and names them. */
  releaseInputs(points: readonly Location[] | 'all'): string[] {
    const { names = [], writes = [] } = this.plant?.release(points) ?? {};
    this.write(writes);
    return names;
  }

  plantFault(): PlantFault | undefined {
    return this.plant?.fault();
  }

  /** Throws `RequestRefused` for 'run' or 'pause' after a stop error. */
  setMode(mode: ModeRequest): void {
    if (!this.controller.modes.request(mode)) throw new RequestRefused('stop-error');
    this.observer?.(false);
  }

  clear(what: Clear): void {
    const refusal = clear(this.controller, what, this.latch);
    if (refusal) throw new RequestRefused(refusal);
  }

  /** Cycles the power. Latched devices and the levels of inputs stay. */
  restart(): void {
    this.setMode('reset');
    this.nextScanUs = this.nowUs;
  }

  /** `module` indexes `plan.modules`. */
  setConnected(module: number, connected: boolean): void {
    this.modules[module].setState(connected ? 'online' : 'lost');
    if (!connected) this.serial.get(this.modules[module].plan.name)?.port.unplug();
  }

  /** Runs until `count` more scans are done and the next is due. In STOP the same time passes. */
  scan(count: number): void {
    this.runTo(this.nextScanUs + count * this.scanUs);
  }

  /** Covers its start and not its end. */
  wait(us: number): void {
    this.runTo(this.nowUs + us);
  }

  /** Runs until `holds`, which is asked now and after each instant with a tick or scan. False when the time ran out. */
  until(holds: () => boolean, withinUs: number): boolean {
    const endUs = this.nowUs + withinUs;
    while (!holds()) {
      if (this.nowUs >= endUs) return false;
      this.runInstant(endUs);
    }
    return true;
  }

  /** Waits, and gives each change of a bit; for a Y, as it is driven in the field. */
  measure(bit: Location, us: number): Edge[] {
    const { outputs } = this.controller.io;
    if (bit.device === 'Y') outputs.track(bit.address - FIXED_AREAS.Y.address);
    const place = placeOf(bit, 1);
    const level = new Uint8Array(1);
    const edges: Edge[] = [];
    const sample = (): void => {
      const before = level[0];
      this.access.read(place, level, 0);
      if (level[0] !== before) edges.push({ atUs: this.nowUs, level: level[0] });
    };
    this.access.read(place, level, 0);
    const earlier = outputs.observer;
    outputs.observer = (): void => {
      sample();
      earlier?.();
    };
    this.runTo(this.nowUs + us, sample);
    outputs.observer = earlier;
    return edges;
  }

  private runTo(endUs: number, sample?: () => void): void {
    while (this.clock.us < endUs) this.runInstant(endUs, sample);
  }

  /** Does what is due now, then moves to the next instant at which something is. */
  private runInstant(endUs: number, sample?: () => void): void {
    const { clock } = this;
    if (clock.us === this.nextTickUs) {
      this.tick.work(clock.now());
      this.controller.idle();
      this.nextTickUs += TICK_US;
      sample?.();
      this.observer?.(false);
    }
    if (clock.us === this.nextScanUs) {
      this.controller.cycle();
      if (this.serial.size > 0) for (const { port } of this.serial.values()) port.exchange(this.scanUs / 1000);
      this.transfers.answer();
      this.storage?.serve(this.replace);
      this.nextScanUs += this.scanUs;
      sample?.();
      this.observer?.(false);
      if (this.afterScan && this.controller.isScanning) this.afterScan();
    }
    clock.us = Math.min(this.nextTickUs, this.nextScanUs, endUs);
  }
}
