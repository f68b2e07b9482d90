// A remote station on a Modbus bus, with its RX, RY, RWr and RWw.
import type { z } from 'zod';
import type { MapEntry, Table } from '../../../../drivers/modbus/settings';
import { REMOTE_KINDS, type RemoteKind } from '../../../../runtime/links/plan';
import type { ModuleRun } from '../../../../runtime/scan/io-plan';
import { keys, list } from '../../yaml/fields';
import { itemsOf, part, type Placed } from '../../yaml/place';
import { BUS_KEYS, deviceOf, readBusSide } from '../bus-side';
import { addEntry, ENTRY_KEYS, oneKeyOf } from '../module-map';
import { deviceRange } from '../ranges';
import { readRefreshRange, type LinkContext, type RefreshRange } from './refresh-range';
import { STATION_KEYS, type StationSide } from './station';

const { coil, discrete, input, holding, safe, word_order, byte_order } = ENTRY_KEYS;
const WORD_DEVICES = ['W', 'D', 'R', 'ZR'] as const;

const KINDS = {
  rx: { area: 'x', access: 'read', key: 'to', devices: ['X', 'M', 'L', 'B'], tables: ['discrete', 'coil'] },
  ry: { area: 'y', access: 'write', key: 'from', devices: ['Y', 'M', 'L', 'B'], tables: ['coil'] },
  rwr: { area: 'g', access: 'read', key: 'to', devices: WORD_DEVICES, tables: ['input', 'holding'] },
  rww: { area: 'g', access: 'write', key: 'from', devices: WORD_DEVICES, tables: ['holding'] },
} as const;

export const modbusStationSchema = keys({
  ...STATION_KEYS,
  ...BUS_KEYS,
  rx: list(keys({ to: deviceRange, discrete, coil }, 'to')).optional(),
  ry: list(keys({ from: deviceRange, coil, safe }, 'from')).optional(),
  rwr: list(keys({ to: deviceRange, input, holding, word_order, byte_order }, 'to')).optional(),
  rww: list(keys({ from: deviceRange, holding, safe, word_order, byte_order }, 'from')).optional(),
});
export type ModbusStation = z.output<typeof modbusStationSchema>;

type Transfer = Partial<z.output<z.ZodObject<typeof ENTRY_KEYS>> & Record<'to' | 'from', z.output<typeof deviceRange>>>;

export function readModbusStation(station: Placed<ModbusStation>, name: string, context: LinkContext): StationSide {
  const { value, place } = station;
  const { diagnostics, isSimulated } = context;
  const remote: Record<RemoteKind, RefreshRange[]> = { rx: [], ry: [], rwr: [], rww: [] };
  const map: Placed<MapEntry>[] = [];
  const runs: ModuleRun[] = [];
  for (const kind of REMOTE_KINDS) {
    const { area, access, key, devices, tables } = KINDS[kind];
    for (const transfer of itemsOf<Transfer>(part(station, kind))) {
      const written = part(transfer, key);
      const range = written && readRefreshRange(written, devices, context);
      if (!range || transfer.place.hasMistake) continue;
      const { count } = range;
      const { safe, word_order: wordOrder, byte_order: byteOrder } = transfer.value;
      // Nothing reads a station's offsets on the Modbus side; they only have to differ.
      const offset = runs.reduce((sum, run) => sum + run.count, 0);
      const table = place.has('bus') ? oneKeyOf<Table>(tables, transfer.place, diagnostics) : tables[0];
      if (!table) continue;
      const address = transfer.value[table] ?? offset;
      const entry = { area, offset, count, table, address, access, safe, wordOrder, byteOrder };
      if (!addEntry(map, { value: entry, place: transfer.place }, diagnostics)) continue;
      remote[kind].push(range);
      runs.push({ area: range.device, offset: range.first, count, access, safe, holdsDints: wordOrder && true });
    }
  }
  if (!place.has('bus') && !isSimulated) {
    place.report(diagnostics, 'missing-key', 'a station needs a bus, or, with self: set for the network, b or w.');
    return { runs, remote };
  }
  if (REMOTE_KINDS.every((kind) => !value[kind]?.length) && !place.hasMistake)
    place.report(diagnostics, 'missing-key', 'a station needs at least one of rx, ry, rwr and rww.');
  const module = { value: { ...value, name }, place };
  return { runs, remote, modbus: readBusSide(module, map, context, deviceOf(module, context)) };
}
