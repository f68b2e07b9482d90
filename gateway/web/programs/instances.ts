import { foldName } from '../../../runtime/language/syntax';
import { elementCount, sizeOf, type ArrayType, type DataType } from '../../../runtime/memory/data-types';
import type { RunningSources } from '../sources/running-sources';

const MOST_INSTANCES = 500;

export interface Instance {
  /** Such as `MAIN.valves[2].timer`. */
  readonly name: string;
  readonly address: number;
  /** The program that it is local to. */
  readonly program?: string;
}

function subscriptsAt({ ranges }: ArrayType, index: number): number[] {
  return ranges
    .toReversed()
    .map(({ from, to }) => {
      const subscript = from + (index % (to - from + 1));
      index = Math.floor(index / (to - from + 1));
      return subscript;
    })
    .reverse();
}

/** The first so many instances of a function block, also those within arrays, structures and other blocks. */
export function instancesOf(sources: RunningSources, block: string): readonly Instance[] {
  return sources.once(`instances of ${foldName(block)}`, () => {
    const found: Instance[] = [];
    const search = (type: DataType, { name, address, program }: Instance): void => {
      if (type.kind === 'ARRAY') {
        const before = found.length;
        for (let at = 0; at < elementCount(type) && (at === 0 || found.length > before); at++) {
          if (found.length >= MOST_INSTANCES) return;
          const element = `${name}[${subscriptsAt(type, at).join(', ')}]`;
          search(type.element, { name: element, address: address + at * sizeOf(type.element), program });
        }
      } else if (type.kind !== 'STRUCT') return;
      else if (foldName(type.name) === foldName(block)) found.push({ name, address, program });
      else
        for (const member of new Set(type.members.values()))
          search(member.type, { name: `${name}.${member.name}`, address: address + member.offset, program });
    };
    for (const { type, name, address, program } of sources.checked.labels)
      search(type, { name: program === undefined ? name : `${program}.${name}`, address, program });
    return found;
  });
}
