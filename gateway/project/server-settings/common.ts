// What every server is told. Plain data, so that it can cross threads.
import { BlockList, isIPv6 } from 'node:net';

/** Addresses of device memory, from `start` up to but not including `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Permissions {
  /** Spans are in rising order, and neither touch nor overlap. */
  readonly write: boolean | readonly Span[];
  readonly remoteControl: boolean;
}

export interface Network {
  readonly address: string;
  readonly prefix: number;
  readonly family: 'ipv4' | 'ipv6';
}

export interface ListenSettings {
  readonly host: string;
  /** 0 takes any free port. */
  readonly port: number;
  /** With none, whoever can reach the port is served. */
  readonly allow?: readonly Network[];
  readonly maxConnections: number;
  readonly idleMs: number;
}

export type ServerSettings = Permissions & ListenSettings;

export const SERVER_DEFAULTS = {
  host: '127.0.0.1',
  write: false,
  remoteControl: false,
  maxConnections: 64,
  idleMs: 300_000,
} as const;

/** Tells whether the allow-list has room for an address. */
export function allowing({ allow }: Pick<ListenSettings, 'allow'>): (address: string) => boolean {
  if (!allow) return () => true;
  const networks = new BlockList();
  for (const { address, prefix, family } of allow) networks.addSubnet(address, prefix, family);
  return (address) => networks.check(address.split('%')[0], isIPv6(address) ? 'ipv6' : 'ipv4');
}
