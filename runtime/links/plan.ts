// The link networks, as plain data. Each station but this gateway's own is also an entry of `IoPlan.modules`,
// with no slot and no buffer memory, whose runs lie in its refresh devices.
import { LAST_STATION } from '../scan/routing-table';
import type { DeviceRange } from '../settings';

export const MOST_NETWORKS = 4;
/** The X and Y numbers that a network's head address occupies. */
export const NETWORK_POINTS = 32;
/** How many SB, and how many SW, each network has. */
export const SPECIAL_POINTS = 0x200;

/** Offsets in a network's SB and SW. */
export const Sb = { stationLost: 0xb0 } as const;
export const Sw = { network: 0x40, station: 0x42, lostStations: 0xb0 } as const;
/** From `Sw.lostStations`: a bit for each station, from station 1. */
export const STATION_WORDS = Math.ceil(LAST_STATION / 16);

export const REMOTE_KINDS = ['rx', 'ry', 'rwr', 'rww'] as const;
export type RemoteKind = (typeof REMOTE_KINDS)[number];

export interface StationPlan {
  readonly number: number;
  /** Of its entry in `IoPlan.modules`. */
  readonly name: string;
  /** Of a Modbus station. An offset counts on through the ranges of one kind. */
  readonly remote?: Readonly<Record<RemoteKind, readonly DeviceRange[]>>;
}

export interface NetworkPlan {
  readonly number: number;
  readonly head: number;
  /** This gateway's station: 0 for the master of Modbus stations. */
  readonly self: number;
  /** The number of its first SB and of its first SW. */
  readonly special: number;
  /** A replay leaves SB and SW to the recording. */
  readonly isReplayed?: boolean;
  readonly stations: readonly StationPlan[];
}

export const MASTER = 0;
