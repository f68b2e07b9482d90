import { parseDevice } from '../../runtime/memory/device-syntax';
import { CommandError, Exit } from './command-error';

const LONGEST_RANGE = 4096;
const RANGE = /^([^-:]+)-([^-:]+)(:\w+)?$/;
const TYPE_WORDS: Readonly<Record<string, number>> = { ':dint': 2, ':udint': 2, ':dword': 2, ':real': 2, ':lreal': 4 };

/** At the first `=`, since a text may hold more. */
export function splitAssignment(assignment: string): [name: string, value: string] {
  const at = assignment.indexOf('=');
  if (at < 1)
    throw new CommandError(`"${assignment}" is not DEVICE=VALUE; write it with no spaces, as in D0=5`, Exit.usage);
  return [assignment.slice(0, at), assignment.slice(at + 1)];
}

/** Spells out `D0-D9`, `X0-X1F` and `D0-D8:real`, which steps by two. Any other name stays as it is. */
export function expandRanges(names: readonly string[]): string[] {
  return names.flatMap((name) => {
    const [, from = '', to = '', type = ''] = RANGE.exec(name) ?? [];
    const first = parseDevice(from);
    if (!first) return name;
    const last = parseDevice(to);
    // Only the numbers may differ, and nothing may follow them.
    const isPlain = [first, last].every(
      (end) => end && end.bit === undefined && !end.index && end.digits === undefined,
    );
    if (!last || !isPlain || last.device !== first.device || last.unit !== first.unit || last.number < first.number)
      throw new CommandError(
        `${name} is not a range; name one device's first and last points, as in D0-D9`,
        Exit.usage,
      );
    const step = TYPE_WORDS[type.toLowerCase()] ?? 1;
    const count = Math.floor((last.number - first.number) / step) + 1;
    if (count > LONGEST_RANGE) throw new CommandError(`${name} holds more than ${LONGEST_RANGE} values`, Exit.usage);
    const prefix = first.device === 'G' ? from.toUpperCase().replace(/\d+$/, '') : first.device;
    const radix = parseDevice(`${prefix}10`)?.number;
    return Array.from(
      { length: count },
      (_, at) => prefix + (first.number + at * step).toString(radix).toUpperCase() + type,
    );
  });
}
