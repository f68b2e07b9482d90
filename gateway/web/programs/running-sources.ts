import { checkProject } from '../../../runtime/compiler/check/project';
import type { ProgramSource } from '../../../runtime/compiler/compiled';
import { Storage } from '../../../runtime/compiler/storage';
import { Diagnostics } from '../../../runtime/diagnostics';
import { foldName } from '../../../runtime/language/syntax';
import { parseProject, type ParsedProject } from '../../project/load';
import { reopen, type BuiltFrom } from '../../surroundings/origin';

/** The programs that run, parsed again from the texts that they were compiled from, whatever is on the disk now. */
export class RunningSources {
  readonly parsed: ParsedProject;
  /** The project file holds passwords, so its lines are not for showing as they are. */
  readonly linesOf: (file: string) => readonly string[];
  private readonly kept = new Map<unknown, unknown>();

  constructor(builtFrom: BuiltFrom) {
    const { file, diagnostics } = reopen(builtFrom);
    const { encoding, withoutPlant } = builtFrom.origin;
    this.parsed = parseProject(file, diagnostics, { encoding, withoutPlant });
    this.linesOf = (path) => diagnostics.linesOf(path) ?? [];
  }

  /** The compiler's checked form, with the addresses that the running code has. */
  get checked(): ReturnType<typeof checkProject> {
    const { input } = this.parsed;
    return this.once(checkProject, () => checkProject(input, new Storage(input.layout), new Diagnostics()));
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
