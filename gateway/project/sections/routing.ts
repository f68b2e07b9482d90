import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import {
  isSameStation,
  stationName,
  isStation,
  LAST_NETWORK,
  LAST_STATION,
  MASTER_STATION,
} from '../../../runtime/scan/routing-table';
import { MOST_ROUTES, type RouteEntry, type StationNumbers } from '../../../runtime/scan/routing-table';
import { isLoopback } from '../../common/addresses';
import { duration, flag, integer, keys, list, word } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import type { McServerSettings } from './mc-server';
import { mcAddress, PASSWORD_KEYS, readPeerAddress, type PeerAddress } from './peer-address';

/** A station that requests may be relayed to. */
export interface StationSettings extends StationNumbers, PeerAddress {
  readonly hasOneConnection?: boolean;
}

export interface RoutingSettings {
  readonly stations: readonly StationSettings[];
  /** The most that is relayed, for `cpus` too. The server's own permissions hold as well. */
  readonly relay: 'none' | 'read' | 'write';
  readonly timeoutMs: number;
}

export const RELAY_DEFAULTS = { relay: 'write', timeoutMs: 3000 } as const;

const network = integer(1, LAST_NETWORK);
const station = integer(1, MASTER_STATION).refine(
  isStation,
  `a station is 1 to ${LAST_STATION}, or ${MASTER_STATION} for a master.`,
);

const stationSchema = keys({
  network,
  station,
  url: mcAddress,
  ...PASSWORD_KEYS,
  one_connection: flag.optional(),
});

export const routingSchema = keys({
  stations: list(stationSchema).optional(),
  relay: word(['none', 'read', 'write']).optional(),
  timeout: duration({ minUs: 10_000, maxUs: 50_000_000, stepUs: 1000 }).optional(),
  routes: list(keys({ to: network, network, station })).optional(),
});

type Section = Placed<z.output<typeof routingSchema>> | undefined;

/** The routing table at power-on. */
export function readRoutes(section: Section, diagnostics: Diagnostics): RouteEntry[] {
  const routes: RouteEntry[] = [];
  for (const { value, place } of itemsOf(part(section, 'routes'))) {
    if (routes.some(({ to }) => to === value.to))
      place.at('to').report(diagnostics, 'conflict', `network ${value.to} has a route already.`);
    else if (routes.push({ ...value }) > MOST_ROUTES)
      place.report(diagnostics, 'invalid-value', `the table holds at most ${MOST_ROUTES} routes.`);
  }
  return routes;
}

/** What the MC server needs for relaying. */
export function readRouting(
  section: Section,
  server: McServerSettings | undefined,
  dir: string,
  diagnostics: Diagnostics,
): RoutingSettings | undefined {
  if (!section) return undefined;
  const listed = itemsOf(part(section, 'stations'));
  const stations: StationSettings[] = [];
  for (const { value, place } of listed) {
    const { network, station, url, one_connection: hasOneConnection } = value;
    const address = readPeerAddress({ value, place }, { dir, diagnostics });
    const conflict = (key: string, message: string): void => place.at(key).report(diagnostics, 'conflict', message);
    if (stations.some((each) => isSameStation(each, value)))
      conflict('station', `${stationName(value)} is listed already.`);
    if (server && isSameStation(server, value))
      conflict('station', `${stationName(value)} is this gateway. Its numbers are set in servers.mc.`);
    if (server && url.port === server.port && isOwnHost(url.host, server.host))
      conflict('url', "that is this gateway's own MC server.");
    if (address.password && server && !server.password)
      conflict(address.password.key, 'this would unlock the station for every client. Give servers.mc a password too.');
    stations.push({ network, station, ...address, hasOneConnection });
  }
  if (listed.length > 0 && !server)
    section.place.at('stations').report(diagnostics, 'missing-key', 'the MC server does the relaying. Add servers.mc.');
  for (const { value, place } of server ? itemsOf(part(section, 'routes')) : []) {
    if (server && isSameStation(server, value))
      place.report(diagnostics, 'conflict', `${stationName(value)} is this gateway, so the route is a loop.`);
    else if (
      listed.length === (section.value.stations?.length ?? 0) &&
      !stations.some((each) => isSameStation(each, value))
    )
      place.report(diagnostics, 'invalid-value', `${stationName(value)} is not in routing.stations.`);
  }
  const { relay = RELAY_DEFAULTS.relay, timeout } = section.value;
  return { stations, relay, timeoutMs: timeout === undefined ? RELAY_DEFAULTS.timeoutMs : timeout / 1000 };
}

function isOwnHost(host: string, listening: string): boolean {
  return host === listening || (isLoopback(host) && (listening === '0.0.0.0' || listening === '::'));
}
