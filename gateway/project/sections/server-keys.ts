// The keys that all servers share, and what a kind of server declares.
import { isIP } from 'node:net';
import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { ACCUMULATORS, DEVICES } from '../../../runtime/memory/devices';
import type { Layout } from '../../../runtime/memory/layout';
import type { PointResolver } from '../../../runtime/points/resolver';
import { AccessRefused, locate, type Run } from '../../common/runs';
import type { ProjectSettings } from '../project-settings';
import {
  SERVER_DEFAULTS,
  type Network,
  type Permissions,
  type ServerSettings,
  type Span,
} from '../server-settings/common';
import { chosen, duration, flag, integer, list, scalar } from '../yaml/fields';
import { itemsOf, type Placed } from '../yaml/place';
import { deviceRange } from './ranges';

export interface ServerContext {
  readonly settings: ProjectSettings;
  readonly resolver: PointResolver;
  readonly diagnostics: Diagnostics;
}

export interface ServerKind<Section, Settings> {
  readonly schema: z.ZodType<Section>;
  /** Runs once the programs have compiled, for `check` too. Gives plain data. */
  read(section: Placed<Section>, context: ServerContext): Settings;
}

const BUFFER_RANGE = /^U([\dA-F]{1,3})\\G(\d+)(?:\s*(?:[-–~]|\.\.)\s*(?:U\1\\)?G(\d+))?$/i;

/** Gives several runs for a timer or counter that is named whole. */
const writeRange = scalar(
  'true, false or ranges of devices, such as [D100-D199, U2\\G0-U2\\G9]',
  (text): Run[] | undefined => {
    const [, module, first, last = first] = BUFFER_RANGE.exec(text) ?? [];
    if (module !== undefined) {
      const count = Number(last) - Number(first) + 1;
      return count > 0
        ? [{ device: 'G', head: parseInt(module, 16) << 4, first: Number(first), count, unit: 'word' }]
        : undefined;
    }
    const range = deviceRange.safeParse(text).data;
    if (!range) return undefined;
    const run = { first: range.number, count: range.last - range.number + 1 };
    if (range.device === 'R') return [{ ...run, device: 'R', unit: 'word' }];
    const names = Object.hasOwn(ACCUMULATORS, range.device)
      ? Object.values(ACCUMULATORS[range.device as keyof typeof ACCUMULATORS])
      : [range.device as keyof typeof DEVICES];
    return names[0] in DEVICES ? names.map((device) => ({ ...run, device, unit: DEVICES[device].unit })) : undefined;
  },
);

const writeRanges = list(writeRange);

const network = scalar(
  'an address or a network, such as 192.168.3.10 or 192.168.3.0/24',
  (text): Network | undefined => {
    const [, address = '', length] = /^([^/%]+)(?:\/(\d{1,3}))?$/.exec(text) ?? [];
    const bits = isIP(address) === 4 ? 32 : 128;
    const prefix = Number(length ?? bits);
    return isIP(address) && prefix <= bits ? { address, prefix, family: bits === 32 ? 'ipv4' : 'ipv6' } : undefined;
  },
);

const permissionKeys = {
  write: chosen<boolean | (Run[] | undefined)[]>(
    (data) => (flag.safeParse(data).success ? flag : writeRanges),
    () => [flag, writeRanges],
  ).optional(),
  remote_control: flag.optional(),
};

/** Spread these into a server's own `keys({...})`. */
export const serverKeys = {
  host: scalar('an address of this machine with no port, or 0.0.0.0 for all of them', (host) =>
    isIP(host) || /^[a-z][\w.-]*$/i.test(host) ? host : undefined,
  ).optional(),
  port: integer(0, 65535).optional(),
  ...permissionKeys,
  allow: list(network)
    .refine(({ length }) => length > 0, 'name at least one address, or leave allow out to serve every client.')
    .optional(),
  max_connections: integer(1, 256).optional(),
  idle_timeout: duration({ minUs: 100_000, maxUs: 86_400_000_000, stepUs: 1000 }).optional(),
};

type Written<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

export function readPermissions(
  { value, place }: Placed<Written<typeof permissionKeys>>,
  { settings, diagnostics }: ServerContext,
): Permissions {
  const { write = SERVER_DEFAULTS.write, remote_control: remoteControl = SERVER_DEFAULTS.remoteControl } = value;
  if (typeof write === 'boolean') return { write, remoteControl };
  return { write: readSpans({ value: write, place: place.at('write') }, settings.layout, diagnostics), remoteControl };
}

export function readServer(
  section: Placed<Written<typeof serverKeys>>,
  context: ServerContext,
  defaultPort: number,
): ServerSettings {
  const { host = SERVER_DEFAULTS.host, port = defaultPort, allow, max_connections, idle_timeout } = section.value;
  return {
    ...readPermissions(section, context),
    host,
    port,
    allow: allow?.filter((each) => each !== undefined),
    maxConnections: max_connections ?? SERVER_DEFAULTS.maxConnections,
    idleMs: idle_timeout === undefined ? SERVER_DEFAULTS.idleMs : idle_timeout / 1000,
  };
}

function readSpans(ranges: Placed<(Run[] | undefined)[]>, layout: Layout, diagnostics: Diagnostics): Span[] {
  const located = itemsOf(ranges).flatMap(({ value, place }) => {
    try {
      return value.map((run) => locate(run, layout));
    } catch (error) {
      if (!(error instanceof AccessRefused)) throw error;
      place.report(diagnostics, 'device-range', `${error.message}.`);
      return [];
    }
  });
  const spans: { start: number; end: number }[] = [];
  for (const { address, end } of located.sort((one, other) => one.address - other.address)) {
    const previous = spans.at(-1);
    if (previous && address <= previous.end) previous.end = Math.max(previous.end, end);
    else spans.push({ start: address, end });
  }
  return spans;
}
