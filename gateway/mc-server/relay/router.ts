import { isSameStation, isStation, stationName, type StationNumbers } from '../../../runtime/scan/routing-table';
import { EndCode, McError } from '../../mc/end-codes';
import { OWN_STATION, type Route } from '../../mc/frame';
import { RELAY_DEFAULTS } from '../../project/sections/routing';
import type { ServerAccess } from '../../servers/access';
import { hopsOf, MOST_HOPS, patienceMs } from './hops';
import { RemoteCpu } from './remote-cpu';

/** The I/O numbers of the CPU that has the port, and of the control CPU of a redundant pair. */
const OWN_CPU = [OWN_STATION.io, 0x3d0];
const NUMBERED_CPUS = [0x3e0, 0x3e1, 0x3e2, 0x3e3];

/** A request, as it came. */
export interface Arrival {
  readonly route: Route;
  readonly timer: number;
  readonly source: string;
  /** By `performance.now()`. */
  readonly atMs: number;
}

/** The name of a station of `routing` among the peers. */
export function peerName({ network, station }: StationNumbers): string {
  return `network${network}.station${station}`;
}

/** The peer that a request goes to next, and the route that it is given. */
interface Step {
  readonly peer: string;
  readonly hasPassword: boolean;
  readonly route: Route;
}

/** Finds the CPU that a request is for. It only ever names a peer of the project file. */
export class Router {
  constructor(
    private readonly access: ServerAccess,
    private readonly own: StationNumbers & { readonly password?: unknown },
  ) {}

  get canRelay(): boolean {
    const { routing, cpus } = this.access.gateway.project;
    return Boolean(routing?.stations.length || cpus?.peers.length);
  }

  /** Nothing, for this CPU. Throws when the route leads nowhere. */
  find(arrival: Arrival): RemoteCpu | undefined {
    const { route } = arrival;
    const { network, pc, io } = route;
    const cpu = NUMBERED_CPUS.indexOf(io) + 1;
    if (route.station !== 0 || (cpu === 0 && !OWN_CPU.includes(io))) throw new McError(EndCode.noStation);
    const isConnected = network === OWN_STATION.network && pc === OWN_STATION.pc;
    if (isConnected || isSameStation({ network, station: pc }, this.own)) {
      if (cpu === 0 || cpu === (this.access.gateway.project.cpus?.self ?? 1)) return undefined;
      return this.relay(arrival, `CPU ${cpu}`, () => this.toCpu(cpu));
    }
    const name = `${stationName({ network, station: pc })}${cpu === 0 ? '' : ` CPU ${cpu}`}`;
    return this.relay(arrival, name, () => this.toStation(route));
  }

  private relay({ timer, source, atMs }: Arrival, name: string, choose: () => Step): RemoteCpu {
    const { project, peers, audit } = this.access.gateway;
    const { relay, timeoutMs } = project.routing ?? RELAY_DEFAULTS;
    try {
      if (relay === 'none') throw new NoWay(EndCode.noStation, 'routing.relay is none');
      const { peer, hasPassword, route } = choose();
      if (hopsOf(timer) >= MOST_HOPS)
        throw new NoWay(EndCode.loop, `it has been relayed ${MOST_HOPS} times, so the routes may form a loop`);
      // The connection is unlocked by this gateway, which must not do that for a client who has proved nothing.
      if (hasPassword && !this.own.password)
        throw new NoWay(EndCode.locked, `${peer} has a remote password, and servers.mc has none`);
      const next = peers.find(peer);
      if (!next) throw new NoWay(EndCode.unreachable, `${peer} is not connected`);
      const deadlineMs = atMs + Math.min(timeoutMs, patienceMs(timer));
      return new RemoteCpu(this.access, { name, next, route, timer, deadlineMs, isReadOnly: relay === 'read' });
    } catch (error) {
      if (error instanceof NoWay)
        audit.refusals.record(source, () => `${source} could not reach ${name}: ${error.why}`);
      throw error;
    }
  }

  private toCpu(number: number): Step {
    const cpu = this.access.gateway.project.cpus?.peers.find((peer) => peer.number === number);
    if (!cpu) throw new NoWay(EndCode.noStation, 'it is not in cpus.peers');
    return { peer: `cpu${number}`, hasPassword: cpu.password !== undefined, route: OWN_STATION };
  }

  private toStation(route: Route): Step {
    const { project, routes } = this.access.gateway;
    const stepTo = (numbers: StationNumbers, onward: Route): Step | undefined => {
      const station = project.routing?.stations.find((each) => isSameStation(each, numbers));
      return station && { peer: peerName(station), hasPassword: station.password !== undefined, route: onward };
    };
    // The last station is asked as the connected one, so it answers whatever numbers it has, and relays no further.
    const last = stepTo({ network: route.network, station: route.pc }, { ...OWN_STATION, io: route.io });
    if (last) return last;
    const via = isStation(route.pc) ? routes.find(route.network) : undefined;
    if (!via) throw new NoWay(EndCode.noStation, 'it is not in routing.stations, and there is no route to it');
    if (isSameStation(via, this.own)) throw new NoWay(EndCode.loop, 'its route leads back to this station');
    const step = stepTo(via, route);
    if (step) return step;
    throw new NoWay(EndCode.noStation, `its route is through ${stationName(via)}, which is not in routing.stations`);
  }
}

class NoWay extends McError {
  constructor(
    endCode: number,
    readonly why: string,
  ) {
    super(endCode);
  }
}
