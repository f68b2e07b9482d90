// A device profile: what one model of Modbus board has where. Those in boards/devices/ and a user's are read alike.
import type { z } from 'zod';
import { dataNames, dataPath } from '../../../boards/data-files';
import { WRITE_CODES, type MapEntry, type SetupWrite, type WriteCodes } from '../../../drivers/modbus/settings';
import type { FileDiagnostics } from '../file-diagnostics';
import { pathOf } from '../sources';
import { duration, integer, keys, list, text, word } from '../yaml/fields';
import { formatVersion, readYamlFile } from '../yaml/file';
import { itemsOf, part, type Placed } from '../yaml/place';
import { isFile, nameOrFile } from './board';
import { mapSchema, readMap } from './module-map';

const FOLDER = 'devices';
const address = integer(0, 0xffff);
const time = duration({ minUs: 1000, maxUs: 3_600_000_000 });
const reading = integer(-0x80000000, 0xffffffff);

/** The value of `device:`. */
export const deviceSchema = nameOrFile(() => dataNames(FOLDER));

const setupSchema = keys({
  coil: address.optional(),
  holding: address.optional(),
  count: integer(1, 256).default(1),
  value: integer(-0x8000, 0xffff),
});

const profileSchema = keys({
  format: formatVersion,
  title: text('a title').optional(),
  write_codes: word(WRITE_CODES).optional(),
  map: mapSchema.refine((entries) => entries.length > 0, 'expected at least one entry.'),
  range: keys({ low: reading, high: reading })
    .refine(({ low, high }) => low < high, 'low must be less than high.')
    .optional(),
  setup: list(setupSchema).optional(),
  watchdog: keys({ holding: address, step: time, time }).optional(),
});

export interface DeviceProfile {
  /** Its `g` entries are the board's analog or counter channels, in order. */
  readonly map: readonly MapEntry[];
  /** What a channel's register holds at the two ends of its signal. */
  readonly range?: { readonly low: number; readonly high: number };
  readonly writeCodes?: WriteCodes;
  readonly setup: readonly SetupWrite[];
  /** The register takes the time in steps, and 0 turns it off. Times are in microseconds. */
  readonly watchdog?: { readonly holding: number; readonly step: number; readonly time: number };
}

/** Gives nothing when the profile has a mistake, which is reported with its place in that file. */
export function readDevice(named: Placed<string>, diagnostics: FileDiagnostics): DeviceProfile | undefined {
  const before = diagnostics.all.length;
  const path = isFile(named.value) ? pathOf(named) : dataPath(FOLDER, named.value);
  const file = readYamlFile(path, profileSchema, diagnostics, undefined, named.place.span);
  const map = readMap(part(file, 'map'), diagnostics).map(({ value }) => value);
  const setup = itemsOf(part(file, 'setup')).flatMap((item) => readSetup(item, diagnostics));
  if (!file || diagnostics.hasErrorsSince(before)) return undefined;
  const { range, write_codes: writeCodes, watchdog } = file.value;
  return { map, range, writeCodes, setup, watchdog };
}

function readSetup(item: Placed<z.output<typeof setupSchema>>, diagnostics: FileDiagnostics): SetupWrite[] {
  const { coil, holding, count, value } = item.value;
  const first = coil ?? holding;
  const refuse = (problem: string): SetupWrite[] => {
    if (!item.place.hasMistake) item.place.report(diagnostics, 'invalid-value', problem);
    return [];
  };
  if (first === undefined || (coil !== undefined && holding !== undefined))
    return refuse('an entry needs exactly one of coil or holding.');
  if (first + count > 0x10000) return refuse('it runs past address 65535.');
  if (coil !== undefined && value !== 0 && value !== 1) return refuse('the value of a coil is 0 or 1.');
  const table = coil === undefined ? 'holding' : 'coil';
  return Array.from({ length: count }, (_, index) => ({ table, address: first + index, value }));
}
