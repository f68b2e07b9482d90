// The project file holds passwords, so of its text only the programs that are written in it may be shown.
import { isScalar } from 'yaml';
import type { ProjectFile } from '../../project/schema';
import { itemsOf, part, type Placed } from '../../project/yaml/place';

export interface InlinePrograms {
  readonly file: string;
  /** With all else blanked, so that lines and columns stay as they are. */
  readonly lines: readonly string[];
  /** The first and the last line of each program, in the project's order. */
  readonly ranges: readonly (readonly [number, number] | undefined)[];
}

export function inlineProgramsOf(project: Placed<ProjectFile>): InlinePrograms {
  const { file, text, lines } = project.place.source;
  const shown = text.replace(/[^\n]/g, ' ').split('');
  const ranges = itemsOf(part(project, 'programs')).map((program) => {
    const node = (part(program, 'st') ?? part(program, 'list'))?.place.node;
    if (!isScalar(node) || !node.range) return undefined;
    const quote = node.type?.startsWith('QUOTE') ? 1 : 0;
    const start = node.type?.startsWith('BLOCK') ? text.indexOf('\n', node.range[0]) + 1 : node.range[0] + quote;
    const end = Math.max(start, node.range[1] - quote);
    for (let at = start; at < end; at++) shown[at] = text[at];
    return [lines.linePos(start).line, lines.linePos(Math.max(start, end - 1)).line] as const;
  });
  return {
    file,
    lines: shown
      .join('')
      .split('\n')
      .map((line) => line.trimEnd()),
    ranges,
  };
}
