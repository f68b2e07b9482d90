import { MultipleCpus } from '../cpus/multiple-cpus';
import { ErrorCode, OK } from '../instructions/error-codes';
import { Networks, type Network } from '../links/networks';
import type { DeviceMemory } from '../memory/device-memory';
import { ForceSet, UNFORCED } from '../memory/force-set';
import { InputImage } from '../memory/input-image';
import { FIXED_AREAS } from '../memory/layout';
import { OutputImage } from '../memory/output-image';
import type { Plant } from '../plant/plant';
import { PulseChannels } from '../pulse/pulse-channels';
import { ScanTrains } from '../rig/scan-trains';
import { ScanWatch } from '../rig/scan-watch';
import { Ending } from '../rig/train-table';
import type { Witness } from '../recording/witness';
import { ModuleLink } from './module-link';
import type { Clock, PinPort } from './ports';
import type { SharedState } from './shared-state';
import { NONE, Word, type StatusBlock } from './status';

/** How long after power-on the first scan waits for modules that have not yet been polled. */
export const FIRST_POLL_US = 5_000_000;

/** Everything between the devices and the field: pins, modules and pulse channels. */
export class IoRefresh {
  readonly inputs: InputImage;
  readonly outputs: OutputImage;
  readonly pulses: PulseChannels;
  readonly modules: readonly ModuleLink[];
  readonly networks: Networks;
  readonly cpus: MultipleCpus | undefined;
  /** The test rig. */
  readonly trains: ScanTrains;
  readonly watch: ScanWatch;
  /** After `refreshInputs`: whether a module's first poll is still awaited. */
  isWaiting = false;
  /** After `refreshInputs`: a module whose loss stops the CPU, or NONE. The peers are counted after the modules. */
  stoppingModule = NONE;
  /** What stands for the field in a simulation. */
  plant: Plant | undefined = undefined;
  /** Set during a recording or a replay. */
  witness: Witness | undefined = undefined;
  private patienceUs = FIRST_POLL_US;

  constructor(
    shared: SharedState,
    readonly memory: DeviceMemory,
    private readonly status: StatusBlock,
    clock: Clock,
    pins: PinPort | undefined,
  ) {
    this.inputs = new InputImage(shared, memory, clock, pins);
    this.outputs = new OutputImage(shared.plan.outputs, memory, status, pins, new ForceSet(shared.forces.Y));
    this.pulses = new PulseChannels(shared, memory, this.outputs, clock);
    this.trains = new ScanTrains(shared.rig, this, status);
    this.watch = new ScanWatch(shared.rig, memory.bytes, this.outputs, status, clock);
    this.cpus = shared.plan.cpus && new MultipleCpus(shared.plan.cpus, shared, memory);
    this.modules = shared.modules.map(
      (image, index) => new ModuleLink(image, shared.layout.modules[index], this, shared.plan.simulated),
    );
    this.networks = new Networks(shared.plan, this.modules, memory);
  }

  powerOn(): void {
    const { inputs, outputs } = this;
    while (inputs.forces.count > 0) inputs.force(inputs.forces.points[0], UNFORCED);
    while (outputs.forces.count > 0) outputs.force(outputs.forces.points[0], UNFORCED);
    this.pulses.refusals.clear();
    for (const module of this.modules) module.powerOn();
    this.cpus?.powerOn();
  }

  refreshInputs(elapsedUs: number): void {
    const { modules } = this;
    if (this.patienceUs > 0) this.patienceUs -= elapsedUs;
    this.trains.follow(true);
    this.isWaiting = false;
    this.stoppingModule = NONE;
    for (let index = modules.length - 1; index >= 0; index--) {
      modules[index].takeInputs(this.patienceUs <= 0, elapsedUs);
      if (modules[index].isWaiting) this.isWaiting = true;
      if (modules[index].stopError !== OK) this.stoppingModule = index;
    }
    this.networks.showState();
    if (this.cpus !== undefined) this.refreshPeers(this.cpus, elapsedUs);
    this.inputs.refresh();
    this.pulses.collect();
  }

  /** The error that `stoppingModule` stops the CPU with. */
  get stopError(): number {
    return this.stoppingModule < this.modules.length ? this.modules[this.stoppingModule].stopError : ErrorCode.cpuDown;
  }

  private refreshPeers(cpus: MultipleCpus, elapsedUs: number): void {
    cpus.refresh(this.patienceUs > 0, elapsedUs);
    if (cpus.isWaiting) this.isWaiting = true;
    if (cpus.stoppingPeer !== NONE) this.stoppingModule = this.modules.length + cpus.stoppingPeer;
  }

  refreshOutputs(): void {
    this.outputs.refresh();
    this.sendToModules();
    // Only now, so that no bus takes the outputs of an earlier RUN.
    if (this.status.words[Word.driving] === 0) Atomics.store(this.status.words, Word.driving, 1);
  }

  sendToModules(): void {
    for (let index = 0; index < this.modules.length; index++) this.modules[index].sendOutputs();
  }

  /** COM, in the middle of a scan: exchanges data with the buses, and refreshes X and Y if `points`. */
  refreshEarly(points: boolean): void {
    this.witness?.refreshing?.();
    for (let index = 0; index < this.modules.length; index++) this.modules[index].takeInputs(true, 0);
    this.networks.showState();
    this.cpus?.refresh(false, 0);
    if (points) {
      this.inputs.refresh();
      this.pulses.collect();
      this.outputs.refresh();
      this.outputs.observer?.();
    }
    this.sendToModules();
    this.witness?.refreshed();
  }

  /** S.ZCOM, in the middle of a scan: swaps data with these stations' pollers, and refreshes only their X and Y. */
  refreshNetwork(network: Network): void {
    this.witness?.refreshing?.();
    for (let index = 0; index < network.links.length; index++) {
      const link = network.links[index];
      const { runs } = link.plan;
      link.takeInputs(true, 0);
      for (let at = 0; at < runs.length; at++) {
        if (runs[at].area === 'X') this.inputs.refreshRange(runs[at].offset, runs[at].count);
        if (runs[at].area === 'Y') this.outputs.refreshRange(runs[at].offset, runs[at].count);
      }
      link.sendOutputs();
    }
    network.showState();
    this.witness?.refreshed();
  }

  /** S.ZCOM for an intelligent module: its buffer memory and its auto refresh. */
  refreshModule(link: ModuleLink): void {
    this.witness?.refreshing?.();
    link.takeInputs(true, 0);
    link.sendOutputs();
    this.witness?.refreshed();
  }

  makeSafe(): void {
    Atomics.store(this.status.words, Word.driving, 0);
    this.pulses.releaseAll();
    this.outputs.makeSafe();
    this.trains.cut(FIXED_AREAS.Y.address, FIXED_AREAS.Y.end, Ending.stopped);
  }

  /** The level of a Y in the field. */
  outputLevel(y: number): number {
    const level = this.pulses.levelOf(y);
    return level === NONE ? this.outputs.level(y) : level;
  }

  noteBufferWrite(address: number, bytes: number): void {
    for (let index = 0; index < this.modules.length; index++) this.modules[index].cells.noteWrite(address, bytes);
  }
}
