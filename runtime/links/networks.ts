import { OK } from '../instructions/error-codes';
import type { DeviceMemory } from '../memory/device-memory';
import type { IoPlan } from '../scan/io-plan';
import type { ModuleLink } from '../scan/module-link';
import { SLOT_POINTS } from '../memory/slot-set';
import { Sb, STATION_WORDS, Sw, type NetworkPlan, type StationPlan } from './plan';

export interface Station {
  readonly plan: StationPlan;
  readonly link: ModuleLink;
  readonly faultAddress: number;
}

/** The scan's side of one network: its stations, and their state in SB and SW. */
export class Network {
  readonly stations: readonly Station[];
  readonly links: readonly ModuleLink[];

  constructor(
    readonly plan: NetworkPlan,
    modules: readonly ModuleLink[],
    private readonly memory: DeviceMemory,
  ) {
    this.stations = plan.stations.map((station) => {
      const index = modules.findIndex((link) => link.plan.name === station.name);
      return { plan: station, link: modules[index], faultAddress: memory.layout.modules[index].faultAddress };
    });
    this.links = this.stations.map(({ link }) => link);
  }

  station(number: number): Station | undefined {
    const { stations } = this;
    for (let index = 0; index < stations.length; index++)
      if (stations[index].plan.number === number) return stations[index];
    return undefined;
  }

  isLost(station: Station): boolean {
    return this.memory.register(station.faultAddress) !== OK;
  }

  showState(): void {
    const { plan, stations } = this;
    if (plan.isReplayed) return;
    const { bytes, words, layout } = this.memory;
    const sw = (layout.devices.SW.address >> 1) + plan.special;
    words[sw + Sw.network] = plan.number;
    words[sw + Sw.station] = plan.self;
    for (let at = 0; at < STATION_WORDS; at++) words[sw + Sw.lostStations + at] = 0;
    let anyLost = 0;
    for (let index = 0; index < stations.length; index++) {
      if (!this.isLost(stations[index])) continue;
      const bit = stations[index].plan.number - 1;
      words[sw + Sw.lostStations + (bit >> 4)] |= 1 << (bit & 15);
      anyLost = 1;
    }
    bytes[layout.devices.SB.address + plan.special + Sb.stationLost] = anyLost;
  }
}

export class Networks {
  private readonly all: readonly Network[];
  /** The stations whose inputs an outside write sets. */
  private readonly simulated: readonly ModuleLink[];

  constructor({ networks = [], simulated }: IoPlan, modules: readonly ModuleLink[], memory: DeviceMemory) {
    this.all = networks.map((plan) => new Network(plan, modules, memory));
    this.simulated = simulated ? this.all.flatMap(({ links }) => links) : [];
  }

  numbered(number: number): Network | undefined {
    const { all } = this;
    for (let index = 0; index < all.length; index++) if (all[index].plan.number === number) return all[index];
    return undefined;
  }

  /** `unit` is the head address divided by 16. */
  at(unit: number): Network | undefined {
    const { all } = this;
    for (let index = 0; index < all.length; index++) if (all[index].plan.head === unit * SLOT_POINTS) return all[index];
    return undefined;
  }

  showState(): void {
    for (let index = 0; index < this.all.length; index++) this.all[index].showState();
  }

  noteOutsideWrite(address: number, bytes: number): void {
    for (let index = 0; index < this.simulated.length; index++)
      this.simulated[index].cells.simulateInputs(address, bytes);
  }
}
