import { z } from 'zod';
import { mapEntryProblem, ORDERS, TABLES, type MapEntry } from '../../../drivers/modbus/settings';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { parseTruth } from '../../../runtime/points/values';
import { integer, keys, list, listed, word } from '../yaml/fields';
import { itemsOf, type Place, type Placed } from '../yaml/place';

const AREAS = ['x', 'y', 'g'] as const;
const address = integer(0, 0xffff).optional();
const safeValue = z.preprocess(
  (data) => (typeof data === 'string' ? String(parseTruth(data) ?? data) : data),
  integer(-0x80000000, 0xffffffff),
);

/** The Modbus side of an entry. */
export const ENTRY_KEYS = {
  coil: address,
  discrete: address,
  input: address,
  holding: address,
  access: word(['read', 'write', 'read-write']).optional(),
  safe: safeValue.optional(),
  word_order: word(ORDERS).optional(),
  byte_order: word(ORDERS).optional(),
};

const entrySchema = keys({ x: address, y: address, g: address, count: integer(1, 0x10000).default(1), ...ENTRY_KEYS });

export const mapSchema = list(entrySchema);

export function oneKeyOf<Key extends string>(
  choices: readonly Key[],
  place: Place,
  diagnostics: Diagnostics,
): Key | undefined {
  const written = choices.filter((key) => place.has(key));
  if (written.length === 1) return written[0];
  const code = written.length === 0 ? 'missing-key' : 'conflict';
  place.report(diagnostics, code, `an entry needs exactly one of ${listed(choices)}.`);
  return undefined;
}

/** The entries that make sense, alone and beside each other. */
export function readMap(
  section: Placed<z.output<typeof mapSchema>> | undefined,
  diagnostics: Diagnostics,
): Placed<MapEntry>[] {
  const entries: Placed<MapEntry>[] = [];
  for (const { value, place } of itemsOf(section)) {
    if (place.hasMistake) continue;
    const [area, table] = [oneKeyOf(AREAS, place, diagnostics), oneKeyOf(TABLES, place, diagnostics)];
    const [offset, address] = [area && value[area], table && value[table]];
    if (!area || !table || offset === undefined || address === undefined) continue;
    const access = value.access ?? (area === 'y' ? 'write' : 'read');
    const { word_order: wordOrder, byte_order: byteOrder, safe } = value;
    const count = wordOrder && !place.has('count') ? 2 : value.count;
    const entry = { area, offset, count, table, address, access, safe, wordOrder, byteOrder };
    addEntry(entries, { value: entry, place }, diagnostics);
  }
  return entries;
}

/** False, with the reason reported, when the entry cannot join these. */
export function addEntry(entries: Placed<MapEntry>[], entry: Placed<MapEntry>, diagnostics: Diagnostics): boolean {
  const problem = mapEntryProblem(
    [...entries, entry].map(({ value }) => value),
    entries.length,
  );
  if (problem === undefined) entries.push(entry);
  else entry.place.report(diagnostics, mapEntryProblem([entry.value], 0) ? 'invalid-value' : 'conflict', `${problem}.`);
  return problem === undefined;
}
