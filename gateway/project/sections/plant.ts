import type { z } from 'zod';
import { formatOf } from '../../../runtime/language/parse';
import type { SourceUnit } from '../../../runtime/language/syntax';
import type { FileDiagnostics } from '../file-diagnostics';
import type { Sources } from '../sources';
import { keys, list, text } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';
import { inlineProgramKeys } from './programs';

export const plantSchema = list(
  keys({ file: text('the path of an ST file, or none').optional(), st: inlineProgramKeys.st }, 'file'),
);

/** Gives no unit for `plant: none`. */
export function readPlantUnits(
  section: Placed<z.output<typeof plantSchema>> | undefined,
  sources: Sources,
  diagnostics: FileDiagnostics,
): SourceUnit[] {
  const entries = itemsOf(section);
  if (entries.length === 1 && entries[0].value.file?.toLowerCase() === 'none') return [];
  const before = diagnostics.all.length;
  const units = entries.flatMap((entry) => {
    const { value, place } = entry;
    const file = part(entry, 'file');
    if ((value.file === undefined) === (value.st === undefined)) {
      if (!place.hasMistake) place.report(diagnostics, 'invalid-value', 'give either a file or st.');
    } else if (file && formatOf(file.value) !== 'st') {
      place.report(diagnostics, 'invalid-value', 'a plant is Structured Text, in a file that ends in .st or .iecst.');
    } else return (file ? sources.program(file) : sources.inline(entry)) ?? [];
    return [];
  });
  if (section && diagnostics.all.length === before && !section.place.hasMistake && !units.some(({ body }) => body))
    section.place.report(diagnostics, 'invalid-value', 'the plant has no statements. For no plant, write none.');
  return units;
}
