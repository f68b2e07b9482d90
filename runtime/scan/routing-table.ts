// Which station takes on the requests for each other network. The scan writes the table, and any thread reads it.

export const LAST_NETWORK = 239;
export const LAST_STATION = 120;
/** The master of a CC-Link IE Field network. */
export const MASTER_STATION = 125;
export const MOST_ROUTES = 238;

export interface StationNumbers {
  readonly network: number;
  readonly station: number;
}

/** Requests for network `to` go to this station. */
export interface RouteEntry extends StationNumbers {
  readonly to: number;
}

export function isNetwork(network: number): boolean {
  return network >= 1 && network <= LAST_NETWORK;
}

export function isStation(station: number): boolean {
  return (station >= 1 && station <= LAST_STATION) || station === MASTER_STATION;
}

export function isSameStation(one: StationNumbers, other: StationNumbers): boolean {
  return one.network === other.network && one.station === other.station;
}

export function stationName({ network, station }: StationNumbers): string {
  return `network ${network} station ${station}`;
}

export class RoutingTable {
  /** By target network. Both numbers share a cell, so that no reader sees half of a change; 0 is no route. */
  private readonly cells: Uint16Array;

  static allocate(routes?: readonly RouteEntry[]): SharedArrayBuffer {
    const buffer = new SharedArrayBuffer(2 * (LAST_NETWORK + 1));
    new RoutingTable(buffer, routes).powerOn();
    return buffer;
  }

  constructor(
    buffer: SharedArrayBuffer,
    private readonly configured: readonly RouteEntry[] = [],
  ) {
    this.cells = new Uint16Array(buffer);
  }

  /** Goes back to the project's routes. */
  powerOn(): void {
    this.restore(this.configured);
  }

  /** Allocates. */
  save(): RouteEntry[] {
    return Array.from(this.cells, (_, to) => ({ to, network: this.network(to), station: this.station(to) })).filter(
      ({ network }) => network !== 0,
    );
  }

  /** A route that stays as it is never goes missing meanwhile. */
  restore(routes: readonly RouteEntry[]): void {
    for (let to = 1; to <= LAST_NETWORK; to++) {
      let route: RouteEntry | undefined;
      for (let at = 0; at < routes.length; at++) if (routes[at].to === to) route = routes[at];
      this.set(to, route?.network ?? 0, route?.station ?? 0);
    }
  }

  /** Two zeros delete the route. */
  set(to: number, network: number, station: number): void {
    Atomics.store(this.cells, to, (network << 8) | station);
  }

  /** For the scan, which is the only writer. 0 when there is no route. */
  network(to: number): number {
    return this.cells[to] >> 8;
  }

  station(to: number): number {
    return this.cells[to] & 0xff;
  }

  count(): number {
    let count = 0;
    for (let to = 1; to <= LAST_NETWORK; to++) if (this.cells[to] !== 0) count++;
    return count;
  }

  /** For other threads. */
  find(to: number): StationNumbers | undefined {
    const cell = isNetwork(to) ? Atomics.load(this.cells, to) : 0;
    return cell === 0 ? undefined : { network: cell >> 8, station: cell & 0xff };
  }
}
