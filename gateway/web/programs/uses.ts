// The places in the programs that write or read some memory.
import type { Span } from '../../../runtime/diagnostics';
import { spellLine } from '../ladder/spelling';
import type { RunningSources } from '../sources/running-sources';
import { accessesOf, type Access } from './accesses';
import { meets, type Extent } from './extents';
import { instancesOf } from './instances';
import type { DeviceView, Use } from './types';

const MOST_USES = 100;
const LONGEST_TEXT = 200;

export interface Sought {
  readonly extents: readonly Extent[];
  /** For a local device: the program whose copy it is. */
  readonly program?: string;
}

export interface Uses extends Pick<DeviceView, 'uses' | 'writers' | 'readers'> {
  readonly writingPrograms: readonly string[];
}

function textAt(sources: RunningSources, program: string, { file, line, column }: Span): string {
  const body = sources.program(program)?.unit.body;
  const written =
    body?.language === 'list' && body.lines.find(({ span }) => span.line === line && span.column === column);
  if (written && written.kind === 'instruction') return spellLine(written);
  return sources.shownLines(file)[line - 1]?.trim() ?? '';
}

function useOf(sources: RunningSources, { extents }: Sought, { access, may, span, frame }: Access): Use {
  const { program, routine, instance } = frame;
  const instances = routine && instance ? instancesOf(sources, routine.name) : [];
  const holder = instance?.steps.length
    ? instances.findLast(({ address }) => address * 8 <= extents[0].from)
    : undefined;
  return {
    access,
    may,
    program: program.name,
    routine: routine?.name,
    instance: (holder ?? instances.find(({ address }) => address === instance?.address))?.name,
    file: span.file,
    line: span.line,
    text: textAt(sources, program.name, span).slice(0, LONGEST_TEXT),
  };
}

export function findUses(sources: RunningSources, sought: Sought): Uses {
  const met = accessesOf(sources).filter(
    (each) =>
      sought.extents.some((extent) => meets(each, extent, each.steps)) &&
      (sought.program ?? each.frame.program.name) === each.frame.program.name,
  );
  const lines = (access: Use['access']): Access[] => {
    const byLine = new Map<string, Access>();
    for (const each of met.filter((one) => one.access === access).sort((a, b) => Number(a.may) - Number(b.may))) {
      const { span, frame } = each;
      const key = JSON.stringify([frame.program.name, frame.instance?.address, span.file, span.line]);
      if (!byLine.has(key)) byLine.set(key, each);
    }
    return [...byLine.values()];
  };
  const [writers, readers] = [lines('write'), lines('read')];
  return {
    uses: [writers, readers].flatMap((list) => list.slice(0, MOST_USES)).map((each) => useOf(sources, sought, each)),
    writers: writers.length,
    readers: readers.length,
    writingPrograms: [...new Set(writers.map(({ frame }) => frame.program.name))],
  };
}
