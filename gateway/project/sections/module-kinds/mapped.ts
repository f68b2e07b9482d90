// A module whose points and words are mapped one to one onto a Modbus unit, or are plain local memory.
import type { z } from 'zod';
import type { MapEntry } from '../../../../drivers/modbus/settings';
import { DEFAULT_POINTS, formatDevice } from '../../../../runtime/memory/devices';
import { alignUp } from '../../../../runtime/memory/layout';
import { SLOT_POINTS } from '../../../../runtime/memory/slot-set';
import { integer, keys } from '../../yaml/fields';
import { part, type Placed } from '../../yaml/place';
import { BUS_KEYS, deviceOf, readBusSide } from '../bus-side';
import { mapSchema, readMap } from '../module-map';
import { claimSlots, COMMON_KEYS, moduleKind, onLossSchema, type Module, type ModuleContext } from './kind';

const IMAGE_AREAS = { x: 'X', y: 'Y', g: 'G' } as const;

const moduleSchema = keys({
  ...COMMON_KEYS,
  ...BUS_KEYS,
  buffer: integer(0, 0x10000).optional(),
  points: integer(SLOT_POINTS, DEFAULT_POINTS.X)
    .refine((points) => points % SLOT_POINTS === 0, 'expected a multiple of 16.')
    .optional(),
  on_loss: onLossSchema,
  map: mapSchema.optional(),
});

type WrittenModule = Placed<z.output<typeof moduleSchema>>;

export const mappedModule = moduleKind(() => true, moduleSchema, readMapped);

function readMapped(module: WrittenModule, context: ModuleContext): Module {
  const { name, at: head, on_loss: onLoss } = module.value;
  const { place } = module;
  const device = deviceOf(module, context);
  const map =
    device && !place.has('map')
      ? device.map.map((value) => ({ value, place: place.at('device') }))
      : readMap(part(module, 'map'), context.diagnostics);
  const end = (isWords: boolean): number =>
    Math.max(0, ...map.map(({ value }) => ((value.area === 'g') === isWords ? value.offset + value.count : 0)));
  const points = module.value.points ?? alignUp(Math.max(1, end(false)), SLOT_POINTS);
  const buffer = module.value.buffer ?? (device ? Math.min(end(true), 0x10000) : 0);
  claimPoints(module, { points, buffer }, map, context);
  const modbus = readBusSide(module, map, context, device);
  const takesDeviceMap = place.has('device') && !place.has('map');
  if (modbus && !module.value.map?.length && !takesDeviceMap && !place.hasMistake)
    place.report(context.diagnostics, 'missing-key', 'a module on a bus needs a map.');
  const runs = map.map(({ value: { area, offset, count, access, safe, wordOrder } }) => {
    return { area: IMAGE_AREAS[area], offset, count, access, safe, holdsDints: wordOrder && true };
  });
  const onBus = module.place.has('bus');
  return { plan: { name, head, points, bufferWords: buffer, onBus, runs, onLoss }, modbus };
}

function claimPoints(
  module: WrittenModule,
  { points, buffer }: { points: number; buffer: number },
  map: readonly Placed<MapEntry>[],
  context: ModuleContext,
): void {
  const { value, place } = module;
  const { claims, diagnostics } = context;
  const hasItsSlots = claimSlots(module, points, context);
  for (const entry of map) {
    const { area, offset, count } = entry.value;
    const [key, room] = area === 'g' ? ['buffer', buffer] : ['points', points];
    if (offset + count > room) {
      const message = `${area} ${offset} with count ${count} needs ${key}: ${offset + count} or more, but the module has ${room}.`;
      if (!place.hasMistake) entry.place.report(diagnostics, 'device-range', message);
    } else if (area !== 'g' && hasItsSlots) {
      claims.claimRun(count, (index) => formatDevice(IMAGE_AREAS[area], value.at + offset + index), entry.place);
    }
  }
}
