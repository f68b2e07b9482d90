import type { z } from 'zod';
import type { CompiledProject } from '../../../runtime/compiler/compiled';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { deviceNumber, PointError } from '../../../runtime/points/point';
import { PointResolver } from '../../../runtime/points/resolver';
import { encodeValue } from '../../../runtime/points/values';
import { didYouMean } from '../../../runtime/suggest';
import { MOST_PULSES } from '../../../runtime/taps/one-scan-pulses';
import { checkPulsed } from '../../../runtime/taps/rules';
import { cronMistake, isTimeZone, type Timing } from '../../common/cron';
import type { ProjectSettings } from '../project-settings';
import { wiringOf } from '../wiring';
import { keys, list, scalar, table, text, verbatim } from '../yaml/fields';
import { entriesOf, itemsOf, part, type Placed } from '../yaml/place';
import { checkAt } from './check-at';

export const cronSchema = scalar(
  'five or six cron fields, such as "0 6 * * 1-5"',
  (value) => (cronMistake(value) === undefined ? value : undefined),
  (value) => ` The cause: ${cronMistake(value)}.`,
  { type: 'string' },
);

export const timezoneSchema = scalar(
  'a time zone, such as Europe/Berlin or UTC',
  (value) => (isTimeZone(value) ? value : undefined),
  (value) => didYouMean(value, Intl.supportedValuesOf('timeZone')),
  { type: 'string' },
);

export const schedulesSchema = list(
  keys({
    cron: cronSchema,
    timezone: timezoneSchema.optional(),
    pulse: text('a bit device or label').optional(),
    set: table('D0: 5', verbatim('a value')).optional(),
  }),
).refine(({ length }) => length <= MOST_PULSES, `there can be at most ${MOST_PULSES} schedules.`);

export interface ScheduleSettings extends Timing {
  /** Such as `schedules[0]`. */
  readonly place: string;
  readonly pulse?: string;
  readonly set: readonly (readonly [name: string, value: string])[];
}

export interface TimedContext {
  readonly settings: ProjectSettings;
  readonly compiled: CompiledProject;
  readonly timezone?: string;
  readonly diagnostics: Diagnostics;
}

export function readSchedules(
  section: Placed<z.output<typeof schedulesSchema>> | undefined,
  { settings: { cpu, layout, plan }, compiled, timezone, diagnostics }: TimedContext,
): ScheduleSettings[] {
  return itemsOf(section).map((entry) => {
    const { value, place } = entry;
    const resolver = new PointResolver(layout, compiled.labels);
    const set = entriesOf(part(entry, 'set'));
    const { cron, pulse } = value;
    if (pulse === undefined && set.length === 0 && !place.hasMistake)
      place.report(diagnostics, 'missing-key', 'say what it does, as in pulse: M100 or set: {D0: 5}.');
    if (pulse !== undefined)
      checkAt(place.at('pulse'), diagnostics, () => checkPulsed(resolver.resolve(pulse), cpu, compiled));
    for (const write of set) {
      checkAt(write.place, diagnostics, () => {
        const { location } = encodeValue(resolver.resolve(write.key), write.value, cpu.stringEncoding);
        const wired = location.device === 'X' && wiringOf(plan).X.get(deviceNumber(location, 'X', layout));
        if (wired === 'pin' || wired === 'bus') throw new PointError(`a real input feeds ${write.key}.`);
      });
    }
    const writes = set.map((write) => [write.key, write.value] as const);
    return { place: place.path, cron, timezone: value.timezone ?? timezone, pulse, set: writes };
  });
}
