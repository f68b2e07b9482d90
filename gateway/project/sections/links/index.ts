// `links:` is a list of networks. One with `self` is made of gateways; any other has this gateway as its master.
import type { z } from 'zod';
import { MASTER, MOST_NETWORKS, NETWORK_POINTS, SPECIAL_POINTS } from '../../../../runtime/links/plan';
import type { NetworkPlan, StationPlan } from '../../../../runtime/links/plan';
import { formatDevice } from '../../../../runtime/memory/devices';
import { LAST_NETWORK, LAST_STATION } from '../../../../runtime/scan/routing-table';
import type { Diagnostics } from '../../../../runtime/diagnostics';
import { chosen, integer, keys, list, valueAt } from '../../yaml/fields';
import { itemsOf, part, type Place, type Placed } from '../../yaml/place';
import { claimRelay, claimSlots, COMMON_KEYS, type Module, type ModuleContext } from '../module-kinds/kind';
import type { McServerSettings } from '../mc-server';
import { SILENT_TIMEOUTS } from '../peer-address';
import { gatewayStationSchema, readGatewayStation, readOwnedRuns, type GatewayStation } from './gateway-station';
import { modbusStationSchema, readModbusStation } from './modbus-station';
import type { LinkContext } from './refresh-range';
import type { LinkPeerSettings, StationKeys, StationSide } from './station';

const NETWORK_KEYS = { network: integer(1, LAST_NETWORK), at: COMMON_KEYS.at };
const ofGateways = keys({ ...NETWORK_KEYS, self: integer(1, LAST_STATION), stations: list(gatewayStationSchema) });
const ofModbus = keys({ ...NETWORK_KEYS, stations: list(modbusStationSchema) });
type OfGateways = z.output<typeof ofGateways>;
type OfModbus = z.output<typeof ofModbus>;

/** Its stations tell too, so that a missing `self` is reported as that. */
function isOfGateways(data: unknown): boolean {
  const hasKey = (item: unknown): boolean => ['self', 'url', 'b', 'w'].some((key) => valueAt(item, key) !== undefined);
  return [data, valueAt(data, 'stations')].flat().some(hasKey);
}

export const linksSchema = list(
  chosen<OfGateways | OfModbus>(
    (data) => (isOfGateways(data) ? ofGateways : ofModbus),
    () => [ofGateways, ofModbus],
  ),
);

interface Station {
  readonly plan: StationPlan;
  readonly module: Module;
  readonly peer?: LinkPeerSettings;
}

export interface Links {
  readonly networks: readonly NetworkPlan[];
  /** The stations, but for this gateway's own. */
  readonly modules: readonly Module[];
  readonly peers: readonly LinkPeerSettings[];
}

export function readLinks(
  section: Placed<z.output<typeof linksSchema>> | undefined,
  base: ModuleContext & { readonly dir: string },
): Links {
  const context = { ...base, slots: new Set<number>() };
  const read = itemsOf(section).map(({ value, place }, index) => {
    const { network: number, at: head } = value;
    const special = index * SPECIAL_POINTS;
    context.claims.claim(`link network ${number}`, place.at('network'));
    claimSlots({ value, place }, NETWORK_POINTS, context);
    if (index < MOST_NETWORKS) claimSpecial(special, place, context);
    else place.report(context.diagnostics, 'invalid-value', `a gateway can be on ${MOST_NETWORKS} networks.`);
    const stations =
      'self' in value
        ? readGateways({ value, place }, context)
        : itemsOf(part({ value, place }, 'stations')).map((each) =>
            readStation(each, number, readModbusStation, context),
          );
    const self = 'self' in value ? value.self : MASTER;
    return { stations, network: { number, head, self, special, stations: stations.map(({ plan }) => plan) } };
  });
  const stations = read.flatMap((each) => each.stations);
  return {
    networks: read.map(({ network }) => network),
    modules: stations.map(({ module }) => module),
    peers: stations.flatMap(({ peer }) => peer ?? []),
  };
}

/** The other gateways read this one through its MC server. */
export function checkLinkServer(
  section: Placed<z.output<typeof linksSchema>> | undefined,
  server: McServerSettings | undefined,
  diagnostics: Diagnostics,
): void {
  const { place } = itemsOf(section).find(({ value }) => 'self' in value) ?? {};
  if (!place || server?.transports.includes('tcp')) return;
  const message = `${place.path}: the other stations cannot read this one, and will count it as lost. Add servers.mc, with TCP.`;
  diagnostics.warn('missing-key', place.at('self').span, message);
}

function claimSpecial(first: number, place: Place, { cpu, claims, diagnostics }: LinkContext): void {
  for (const device of ['SB', 'SW'] as const) {
    const name = (index: number): string => formatDevice(device, first + index);
    if (first + SPECIAL_POINTS <= cpu.points[device]) claims.claimRun(SPECIAL_POINTS, name, place);
    else place.report(diagnostics, 'device-range', `it needs ${name(0)}-${name(SPECIAL_POINTS - 1)}. See cpu.devices.`);
  }
}

function readGateways(section: Placed<OfGateways>, context: LinkContext): Station[] {
  const { network, self } = section.value;
  const stations = itemsOf<GatewayStation>(part(section, 'stations'));
  if (!stations.some(({ value }) => value.station === self) && !section.place.hasMistake)
    section.place.at('self').report(context.diagnostics, 'invalid-value', `station ${self} is not among the stations.`);
  return stations.flatMap((station) => {
    if (station.value.station !== self) return readStation(station, network, readGatewayStation, context);
    claimNumber(station, network, context);
    readOwnedRuns(station, context);
    return [];
  });
}

function claimNumber({ value, place }: Placed<StationKeys>, network: number, { claims }: LinkContext): boolean {
  return claims.claim(`station ${value.station} of link network ${network}`, place.at('station'));
}

function readStation<Value extends StationKeys>(
  station: Placed<Value>,
  network: number,
  readSide: (station: Placed<Value>, name: string, context: LinkContext) => StationSide,
  context: LinkContext,
): Station {
  const { station: number, name = `net${network}-${number}`, online, on_loss: onLoss } = station.value;
  if (claimNumber(station, network, context)) context.claims.claim(`the module name ${name}`, station.place);
  claimRelay(station, context);
  const { runs, remote, modbus, peer } = readSide(station, name, context);
  const onBus = (modbus ?? peer) !== undefined;
  const silenceUs = peer && SILENT_TIMEOUTS * peer.timeoutUs;
  const module = { plan: { name, head: 0, points: 0, bufferWords: 0, onBus, runs, onLoss, silenceUs }, online, modbus };
  return { plan: { number, name, remote }, module, peer };
}
