import { BlockList, isIP, isIPv6 } from 'node:net';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8, 'ipv4');
LOOPBACK.addAddress('::1', 'ipv6');

/** Takes an address or a name. Browsers never ask DNS for `localhost`, so nobody can point that name elsewhere. */
export function isLoopback(host: string): boolean {
  if (!isIP(host)) return host.toLowerCase() === 'localhost';
  return LOOPBACK.check(host.split('%')[0], isIPv6(host) ? 'ipv6' : 'ipv4');
}

/** What limits are counted by. One IPv6 host can take any address of its /64. */
export function networkOf(address: string): string {
  if (!isIPv6(address)) return address;
  const canonical = new URL(`http://[${address.split('%')[0]}]`).hostname.slice(1, -1);
  const [head, tail = []] = canonical.split('::').map((half) => half.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return `${groups.slice(0, 4).join(':')}::/64`;
}

/** Reads `mc://HOST:PORT`, where an IPv6 address stands in brackets. */
export function parseMcUrl(url: string): { host: string; port: number } | undefined {
  const [, name, bracketed, digits] = /^mc:\/\/(?:([\w.-]+)|\[([\da-f:.]+)\]):(\d{1,5})\/?$/i.exec(url) ?? [];
  const port = Number(digits);
  return port >= 1 && port <= 0xffff ? { host: name ?? bracketed, port } : undefined;
}
