// The profile of an intelligent module. Those in boards/profiles/ and a user's are read alike.
import type { z } from 'zod';
import { dataNames, dataPath } from '../../../boards/data-files';
import { BEHAVIOUR_NAMES, type BehaviourName, type Profile } from '../../../runtime/modules/profile';
import { SLOT_POINTS } from '../../../runtime/memory/slot-set';
import type { FileDiagnostics } from '../file-diagnostics';
import { pathOf } from '../sources';
import { chosen, integer, keys, list, scalar, valueAt, word } from '../yaml/fields';
import { formatVersion, readYamlFile } from '../yaml/file';
import type { Placed } from '../yaml/place';
import { isFile, nameOrFile } from './board';

const FOLDER = 'profiles';
const AREAS = ['x', 'y', 'g'] as const;

/** The places that each behaviour needs. `[]` marks one for each channel, and `:2` a double word. */
const PLACES: Record<BehaviourName, Record<(typeof AREAS)[number], string>> = {
  counter: {
    x: 'ready above_1[] matched_1[] below_1[] above_2[] matched_2[] below_2[]',
    y: 'reset_match_1[] preset[] count_down[] enable[] start_function[] reset_match_2[]',
    g: 'preset[]:2 present[]:2 point_1[]:2 point_2[]:2 overflow[] function[] latched[]:2 ring_lower[]:2 ring_upper[]:2',
  },
  'analog-input': {
    x: 'ready applied extremes_reset done error',
    y: 'apply reset_extremes clear_error',
    g: 'disabled averaging[] averaging_mode done value[] error_code maximum[] minimum[]',
  },
  'analog-output': {
    x: 'ready applied error',
    y: 'enable[] apply clear_error',
    g: 'disabled value[] check_code[] error_code output[]',
  },
};

function needed(names: string): { name: string; perChannel: boolean; width: number }[] {
  return names
    .split(' ')
    .map((each) => ({ name: each.split('[')[0], perChannel: each.includes('['), width: each.endsWith(':2') ? 2 : 1 }));
}

/** How many words a value of buffer memory takes. */
export function wordsOf({ behaviour }: Profile, name: string): number {
  return needed(PLACES[behaviour].g).find((each) => each.name === name)?.width ?? 1;
}

const offset = integer(0, 0xffff);
const HEAD = {
  format: formatVersion,
  type_name: scalar('up to 18 ASCII characters', (name) => (/^[ -~]{1,18}$/.test(name) ? name : undefined)),
  behaviour: word(BEHAVIOUR_NAMES),
  points: integer(SLOT_POINTS, 64).refine((points) => points % SLOT_POINTS === 0, 'expected a multiple of 16.'),
  buffer: integer(1, 0x10000),
  channels: integer(1, 8),
};

function placesSchema(names: string): z.ZodType<Record<string, number | (number | undefined)[]>> {
  return keys(
    Object.fromEntries(needed(names).map(({ name, perChannel }) => [name, perChannel ? list(offset) : offset])),
  );
}

const fileSchema = chosen((data) => {
  const { x, y, g } = PLACES[HEAD.behaviour.safeParse(valueAt(data, 'behaviour')).data ?? 'analog-input'];
  return keys({ ...HEAD, x: placesSchema(x), y: placesSchema(y), g: placesSchema(g) });
});

/** The value of `profile:`. */
export const profileSchema = nameOrFile(() => dataNames(FOLDER));

/** Gives nothing when the profile has a mistake, which is reported with its place in that file. */
export function readProfile(named: Placed<string>, diagnostics: FileDiagnostics): Profile | undefined {
  const before = diagnostics.all.length;
  const path = isFile(named.value) ? pathOf(named) : dataPath(FOLDER, named.value);
  const file = readYamlFile(path, fileSchema, diagnostics, undefined, named.place.span);
  if (!file || diagnostics.hasErrorsSince(before)) return undefined;
  const { type_name: typeName, buffer: bufferWords, behaviour, points, channels, x, y, g } = file.value;
  const profile = { typeName, behaviour, points, bufferWords, channels, x, y, g } as Profile;
  for (const area of AREAS) {
    const taken = new Set<number>();
    for (const { name, perChannel, width } of needed(PLACES[behaviour][area])) {
      const report = (problem: string): void => file.place.at(area, name).report(diagnostics, 'invalid-value', problem);
      const firsts = [profile[area][name]].flat();
      if (perChannel && firsts.length !== channels) report(`expected one place for each of the ${channels} channels.`);
      for (const at of firsts.flatMap((first) => (width === 2 ? [first, first + 1] : first))) {
        if (at >= (area === 'g' ? bufferWords : points))
          report(`${at} is past the module's ${area === 'g' ? 'buffer' : 'points'}.`);
        else if (taken.has(at)) report(`${area} ${at} is used twice.`);
        taken.add(at);
      }
    }
  }
  return diagnostics.hasErrorsSince(before) ? undefined : profile;
}
