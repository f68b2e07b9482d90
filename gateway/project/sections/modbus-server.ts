import type { z } from 'zod';
import { TABLES, isBitTable, type Table } from '../../../drivers/modbus/settings';
import { sizeOf } from '../../../runtime/memory/data-types';
import { bufferOwners, deviceAt, liesIn, type Layout } from '../../../runtime/memory/layout';
import { Shape } from '../../../runtime/memory/location';
import { PointError, type Point } from '../../../runtime/points/point';
import { AccessRefused, isBitDevice, locate, type Run } from '../../common/runs';
import type { Mapping, ModbusServerSettings } from '../server-settings/modbus';
import { flag, integer, keys, list, refused, text } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import { rtuLine, rtuLineKeys } from './buses';
import { oneKeyOf } from './module-map';
import { overlap } from './ranges';
import { readServer, serverKeys, type ServerContext, type ServerKind } from './server-keys';

/** The standard 502 needs a right that the service does not have. */
const DEFAULT_PORT = 5020;
const ADDRESSES = 0x10000;
const TCP_KEYS = ['host', 'port', 'allow', 'max_connections', 'idle_timeout'];
const address = integer(0, ADDRESSES - 1).optional();

const entrySchema = keys({
  coil: address,
  discrete: address,
  input: address,
  holding: address,
  count: integer(1, ADDRESSES).optional(),
  device: text('a device, such as D0'),
});

const schema = keys({
  ...serverKeys,
  remote_control: refused('Modbus has no request that changes the mode.').optional(),
  rtu: keys({ ...rtuLineKeys, unit: integer(1, 247).default(1), echo: flag.optional() })
    .transform(({ unit, echo, ...line }) => ({ ...rtuLine(line), unit, echo }))
    .optional(),
  map: list(entrySchema).refine(
    ({ length }) => length > 0,
    'add an entry, such as {holding: 0, count: 100, device: D0}.',
  ),
});

type Section = z.output<typeof schema>;

/** The device that a point starts in. */
function startOf(point: Point, layout: Layout): Pick<Run, 'device' | 'head' | 'first'> {
  const module = bufferOwners(layout).find(({ buffer }) => liesIn(point.address, buffer));
  if (module) return { device: 'G', head: module.head, first: (point.address - module.buffer.address) / 2 };
  const device = deviceAt(layout, point.address);
  if (!device) throw new PointError(`${point.text} is on no device. Give the label one, such as D100.`);
  const first = (point.address - layout.devices[device].address) / (isBitDevice(device) ? 1 : 2);
  return { device: point.windowed ? 'R' : device, first };
}

function runOf(point: Point, table: Table, written: number | undefined, layout: Layout): Run {
  const start = startOf(point, layout);
  const { shape, detail, type, declared } = point;
  const bits = shape === Shape.digits ? 4 * detail : sizeOf(type) * (shape === Shape.words ? 8 : 1);
  const [unit, width] = isBitTable(table) ? (['bit', 1] as const) : (['word', 16] as const);
  if (unit === 'word' && (shape === Shape.wordBit || (bits % 16 !== 0 && (declared || shape === Shape.digits))))
    throw new PointError(`a register holds 16 bits, and ${point.text} is not whole words.`);
  const count = written ?? Math.ceil(bits / width);
  if (declared && count * width > bits)
    throw new PointError(`${point.text} has room for ${bits / width}, not ${count}.`);
  const run = { ...start, count, unit, bit: shape === Shape.wordBit ? detail : undefined };
  locate(run, layout);
  return run;
}

function readMap(section: Placed<Section>, { settings, resolver, diagnostics }: ServerContext): Mapping[] {
  const map: Mapping[] = [];
  for (const { value, place } of itemsOf(part(section, 'map'))) {
    const table = place.hasMistake ? undefined : oneKeyOf(TABLES, place, diagnostics);
    const address = table && value[table];
    if (!table || address === undefined) continue;
    try {
      const run = runOf(resolver.resolve(value.device), table, value.count, settings.layout);
      const { count } = run;
      const [shared] = map
        .filter((other) => other.table === table)
        .flatMap((other) => overlap({ first: other.address, count: other.run.count }, { first: address, count }) ?? []);
      if (address + count > ADDRESSES)
        place.report(diagnostics, 'invalid-value', `${table} ${address} with count ${count} runs past address 65535.`);
      else if (shared !== undefined) place.report(diagnostics, 'conflict', `${table} ${shared} is mapped twice.`);
      else map.push({ table, address, run });
    } catch (error) {
      if (error instanceof PointError) place.at('device').report(diagnostics, 'invalid-value', error.message);
      else if (error instanceof AccessRefused)
        place.at('count').report(diagnostics, 'device-range', `${error.message}.`);
      else throw error;
    }
  }
  return map.sort((one, other) => one.address - other.address);
}

export const modbusServerKind: ServerKind<Section, ModbusServerSettings> = {
  schema,
  read(section, context) {
    const { value, place } = section;
    const { write, remoteControl, ...listen } = readServer(section, context, DEFAULT_PORT);
    const { rtu } = value;
    const bus = context.settings.buses.find(({ port }) => port === rtu?.port);
    if (bus)
      place.at('rtu', 'port').report(context.diagnostics, 'conflict', `bus ${bus.name} already uses ${bus.port}.`);
    const tcp = !rtu || TCP_KEYS.some((key) => place.has(key)) ? listen : undefined;
    return { write, remoteControl, tcp, rtu, map: readMap(section, context) };
  },
};
