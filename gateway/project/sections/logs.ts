import type { z } from 'zod';
import { PointError } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import { MOST_CAPTURED } from '../../../runtime/taps/capture-slot';
import { checkBit, checkCaptured } from '../../../runtime/taps/rules';
import type { Timing } from '../../common/cron';
import { integer, keys, list, scalar, text } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import { checkAt } from './check-at';
import { cronSchema, timezoneSchema, type TimedContext } from './schedules';

/** The other captures are left for those who watch. */
const MOST_TRIGGERED = 4;
const UNITS: Readonly<Record<string, number>> = { kb: 1e3, mb: 1e6 };

const sizeSchema = scalar('a size from 64kB to 1000MB', (value) => {
  const [, count, unit = ''] = /^(\d+) *([km]b)$/.exec(value.toLowerCase()) ?? [];
  const bytes = Number(count) * UNITS[unit];
  return bytes >= 64e3 && bytes <= 1e9 ? bytes : undefined;
});

export const logsSchema = list(
  keys({
    name: scalar('a name of up to 64 letters, digits, - and _', (value) => /^[\p{L}\p{N}_-]{1,64}$/u.exec(value)?.[0]),
    devices: list(text('a device or label')).refine(
      ({ length }) => length > 0 && length <= MOST_CAPTURED,
      `name from 1 to ${MOST_CAPTURED} devices.`,
    ),
    cron: cronSchema.optional(),
    trigger: text('a bit device or label').optional(),
    timezone: timezoneSchema.optional(),
    size: sizeSchema.default(1e6),
    files: integer(2, 1000).default(10),
  }),
);

export interface Rotation {
  /** The most bytes in a file. */
  readonly size: number;
  readonly files: number;
}

/** It has either `cron` or `trigger`. */
export interface LogSettings extends Partial<Timing>, Rotation {
  readonly name: string;
  readonly devices: readonly string[];
  readonly trigger?: string;
}

export function readLogs(
  section: Placed<z.output<typeof logsSchema>> | undefined,
  { compiled, timezone, diagnostics }: TimedContext,
): LogSettings[] {
  const names = new Set<string>();
  let triggered = 0;
  return itemsOf(section).map((entry) => {
    const { value, place } = entry;
    const resolver = new PointResolver(compiled.layout, compiled.labels);
    const { name, cron, trigger } = value;
    if (names.has(name.toLowerCase()))
      place.at('name').report(diagnostics, 'invalid-value', `an earlier log is named ${name}.`);
    names.add(name.toLowerCase());
    if ((cron === undefined) === (trigger === undefined) && !place.hasMistake)
      place.report(diagnostics, 'invalid-value', 'give either cron or trigger.');
    const devices = itemsOf(part(entry, 'devices'));
    const points = devices.flatMap(
      (device) =>
        checkAt(device.place, diagnostics, () => {
          const point = resolver.resolve(device.value);
          if (point.type.kind !== 'ARRAY' && point.type.kind !== 'STRUCT') return point;
          throw new PointError(`${device.value} is not a single value. Name its elements or members.`);
        }) ?? [],
    );
    checkAt(place.at('devices'), diagnostics, () => checkCaptured(points));
    if (trigger !== undefined) {
      checkAt(place.at('trigger'), diagnostics, () => {
        if (++triggered > MOST_TRIGGERED) throw new PointError(`at most ${MOST_TRIGGERED} logs can have a trigger.`);
        checkBit(resolver.resolve(trigger));
      });
    }
    return { ...value, devices: devices.map((device) => device.value), timezone: value.timezone ?? timezone };
  });
}
