import { resolve } from 'node:path';
import type { z } from 'zod';
import { foldName } from '../../../runtime/language/syntax';
import { DEVICES, formatDevice, type DeviceName } from '../../../runtime/memory/devices';
import { PointError, type Point } from '../../../runtime/points/point';
import { parseNumber } from '../../../runtime/points/values';
import { SERVER_DEFAULTS } from '../server-settings/common';
import { isTopicPrefix, type MqttSettings, type Secret } from '../server-settings/mqtt';
import { chosen, duration, flag, integer, keys, list, refused, scalar, text } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import { remoteHost } from './buses';
import { checkAt } from './check-at';
import { deviceRange } from './ranges';
import type { ServerContext, ServerKind } from './server-keys';

const MOST_DEVICES = 1000;
const LONGEST_NAME = 200;
const SECOND = 1_000_000;

const file = text('a file').optional();
const secret = keys({ file, env: text('the name of an environment variable').optional() }).refine(
  ({ file, env }) => (file === undefined) !== (env === undefined),
  'name either a file or an env.',
);
const plainUsername = text('a user name');
const plainPassword = refused('a password does not belong in this file. Write {file: PATH} or {env: NAME}.');
const tlsFiles = keys({ ca: file, cert: file, key: file }).refine(
  ({ cert, key }) => (cert === undefined) === (key === undefined),
  'cert and key go together.',
);

const named = {
  device: text('a device, a range of devices or a label'),
  name: scalar(`a name of up to ${LONGEST_NAME} characters`, (name) =>
    name !== '' && name.length <= LONGEST_NAME ? name : undefined,
  ).optional(),
};
const limit = scalar('a number', parseNumber).optional();
const deadband = scalar('a number from 0 up', (written) =>
  (parseNumber(written) ?? -1) >= 0 ? parseNumber(written) : undefined,
).default(0);
const writable = keys({ ...named, min: limit, max: limit }, 'device').refine(
  ({ min = -Infinity, max = Infinity }) => min <= max,
  'min is more than max.',
);
const writables = list(writable);
const noWrites = flag
  .refine((all) => !all, 'list the devices that may be written, as in [D100, M0-M15].')
  .transform(() => []);

/** A lone value goes to `scalarForm`. */
function either<One, Other>(scalarForm: z.ZodType<One>, keysForm: z.ZodType<Other>): z.ZodType<One | Other> {
  return chosen<One | Other>(
    (data) => (typeof data === 'string' ? scalarForm : keysForm),
    () => [scalarForm, keysForm],
  );
}

const schema = keys({
  host: remoteHost.default(SERVER_DEFAULTS.host),
  port: integer(1, 65535).optional(),
  tls: either(flag, tlsFiles).optional(),
  username: either(plainUsername, secret).optional(),
  password: chosen(
    (data) => (typeof data === 'string' ? plainPassword : secret),
    () => [secret],
  ).optional(),
  topic: scalar('levels such as plant/line1, with no +, # or %, and no $ at the start', (topic) =>
    isTopicPrefix(topic) && topic.length <= LONGEST_NAME ? topic : undefined,
  ).optional(),
  client_id: text('a name').optional(),
  keepalive: duration({ minUs: SECOND, maxUs: 3600 * SECOND, stepUs: SECOND }).default(10 * SECOND),
  every: duration({ minUs: 10_000, maxUs: 3600 * SECOND, stepUs: 1000 }).default(100_000),
  max_delay: duration({ minUs: 300_000, maxUs: 3600 * SECOND, stepUs: 1000 }).default(5 * SECOND),
  queue: integer(0, 100_000).default(1000),
  publish: list(keys({ ...named, deadband }, 'device')).optional(),
  write: chosen<z.output<typeof writables>>(
    (data) => (flag.safeParse(data).success ? noWrites : writables),
    () => [flag, writables],
  ).optional(),
});

interface Named {
  readonly device: string;
  readonly name?: string;
}

/** The devices of a range such as D0-D9, or else the text itself. */
function devicesIn(written: string): string[] {
  const range = deviceRange.safeParse(written).data;
  if (!range || !/[-–~]|\.\./.test(written)) return [written];
  const { device, number, last } = range;
  const nameOf = (at: number): string => (device in DEVICES ? formatDevice(device as DeviceName, at) : device + at);
  return Array.from({ length: Math.min(last - number, MOST_DEVICES) + 1 }, (_, index) => nameOf(number + index));
}

function readEntries<Entry extends Named>(
  section: Placed<(Entry | undefined)[]> | undefined,
  { resolver, diagnostics }: ServerContext,
  problemOf: (entry: Entry, point: Point) => string | undefined,
): (Entry & Required<Named>)[] {
  const entries = new Map<string, Entry & Required<Named>>();
  for (const { value, place } of itemsOf(section)) {
    checkAt(place, diagnostics, () => {
      const devices = devicesIn(value.device);
      if (devices.length > 1 && value.name !== undefined) throw new PointError('a range cannot have one name.');
      if (entries.size + devices.length > MOST_DEVICES) throw new PointError(`list at most ${MOST_DEVICES} devices.`);
      for (const device of devices) {
        const name = value.name ?? device;
        const problem = problemOf(value, resolver.resolve(device));
        if (problem !== undefined) throw new PointError(`${device} ${problem}.`);
        if (entries.has(foldName(name))) throw new PointError(`${name} is listed twice.`);
        entries.set(foldName(name), { ...value, device, name });
      }
    });
  }
  return [...entries.values()];
}

function writeProblem({ min, max }: z.output<typeof writable>, { type, constant }: Point): string | undefined {
  if (constant) return 'is a constant';
  if (type.kind === 'ARRAY' || type.kind === 'STRUCT') return 'is not a single value; list its parts';
  return type.kind === 'STRING' && (min ?? max) !== undefined ? 'holds text, which has no min or max' : undefined;
}

function deadbandProblem({ deadband }: { deadband: number }, { type }: Point): string | undefined {
  return deadband > 0 && (type.kind === 'BOOL' || type.kind === 'STRING')
    ? 'is no number, so it has no deadband'
    : undefined;
}

export const mqttKind: ServerKind<z.output<typeof schema>, MqttSettings> = {
  schema,
  read(section, context) {
    const { host, port, tls, username, password, topic, client_id, keepalive, every, max_delay, queue } = section.value;
    const pathOf = (path: string | undefined): string | undefined => path && resolve(context.settings.dir, path);
    const secretOf = ({ file = '', env }: z.output<typeof secret>): Secret =>
      env === undefined ? { file: resolve(context.settings.dir, file) } : { env };
    const { ca, cert, key } = typeof tls === 'object' ? tls : { ca: undefined, cert: undefined, key: undefined };
    if (password && !section.place.has('username'))
      section.place.at('password').report(context.diagnostics, 'missing-key', 'a password needs a username.');
    return {
      host,
      port: port ?? (tls ? 8883 : 1883),
      tls: tls ? { ca: pathOf(ca), cert: pathOf(cert), key: pathOf(key) } : undefined,
      username: typeof username === 'object' ? secretOf(username) : username,
      password: password && secretOf(password),
      topic,
      clientId: client_id,
      keepaliveUs: keepalive,
      everyUs: every,
      maxDelayUs: max_delay,
      queue,
      publish: readEntries(part(section, 'publish'), context, deadbandProblem),
      write: readEntries(part(section, 'write'), context, writeProblem),
    };
  },
};
