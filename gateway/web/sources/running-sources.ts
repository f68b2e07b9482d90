import { checkProject } from '../../../runtime/compiler/check/project';
import type { ProgramSource } from '../../../runtime/compiler/compiled';
import { Storage } from '../../../runtime/compiler/storage';
import { Diagnostics } from '../../../runtime/diagnostics';
import { normaliseText } from '../../../runtime/language/parse';
import { foldName, type SourceUnit } from '../../../runtime/language/syntax';
import type { BuiltFrom } from '../../project/built-from';
import { parseProject, type ParsedProject } from '../../project/load';
import { reopen } from '../../project/origin';
import { inlineProgramsOf, type InlinePrograms } from './inline-programs';
import { Mentions } from './mentions';
import type { RoutineEntry } from './types';

/** The programs that run, parsed again from the texts that they were compiled from, whatever is on the disk now. */
export class RunningSources {
  readonly parsed: ParsedProject;
  /** The project file holds passwords, so its lines are not for showing as they are. */
  readonly linesOf: (file: string) => readonly string[];
  /** Every file of programs and declarations. */
  readonly units: readonly SourceUnit[];
  /** The user's functions and function blocks, by folded name. */
  readonly routines: ReadonlyMap<string, RoutineEntry>;
  private readonly inline: () => InlinePrograms | undefined;
  private readonly kept = new Map<unknown, unknown>();

  constructor(builtFrom: BuiltFrom) {
    const { file, diagnostics } = reopen(builtFrom);
    const { encoding, withoutPlant } = builtFrom.origin;
    this.parsed = parseProject(file, diagnostics, { encoding, withoutPlant });
    this.linesOf = (path) => diagnostics.linesOf(path) ?? [];
    this.inline = () => file && this.once(inlineProgramsOf, () => inlineProgramsOf(file));
    const { programs, labels } = this.parsed.input;
    this.units = [...labels, ...programs.flatMap(({ unit, labels: own = [] }) => [unit, ...own])];
    this.routines = new Map(
      this.units.flatMap(({ routines, file }) =>
        routines.map(({ name, kind, span }) => [foldName(name), { name, kind, file, line: span.line }] as const),
      ),
    );
  }

  /** The compiler's checked form, with the addresses that the running code has. */
  get checked(): ReturnType<typeof checkProject> {
    return this.analysis.checked;
  }

  get mentions(): Mentions {
    return this.analysis.mentions;
  }

  private get analysis(): Pick<RunningSources, 'checked' | 'mentions'> {
    return this.once(checkProject, () => {
      const ladders = this.parsed.input.programs.filter(({ unit }) => unit.body?.language === 'list');
      const mentions = new Mentions(new Set(ladders.map(({ name }) => foldName(name))));
      const input = { ...this.parsed.input, observe: mentions.observe };
      return { mentions, checked: checkProject(input, new Storage(input.layout), new Diagnostics()) };
    });
  }

  /** The lines of a file that anyone who may view can see. */
  shownLines(file: string): readonly string[] {
    const inline = this.inline();
    return inline?.file === file
      ? inline.lines
      : this.once(`lines of ${file}`, () => normaliseText(this.linesOf(file).join('\n')).split('\n'));
  }

  /** The first and the last line to show with the program or routine that stands at this line of a file. */
  rangeOf(file: string, at: ProgramSource | RoutineEntry): readonly [number, number] {
    const inline = this.inline();
    if (inline?.file !== file) return [1, Math.max(1, this.shownLines(file).findLastIndex((line) => line.trim()) + 1)];
    const range =
      'line' in at
        ? inline.ranges.find((each) => each && each[0] <= at.line && at.line <= each[1])
        : inline.ranges[this.parsed.input.programs.indexOf(at)];
    return range ?? [1, 0];
  }

  program(name: string): ProgramSource | undefined {
    return this.parsed.input.programs.find((each) => foldName(each.name) === foldName(name));
  }

  /** Keeps what a query has worked out, for as long as these sources are kept. */
  once<Result>(key: unknown, make: () => Result): Result {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Result;
  }
}
