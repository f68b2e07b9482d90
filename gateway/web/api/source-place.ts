import { reopen } from '../../project/origin';
import type { Project } from '../../project/project';
import { perProject } from './per-project';
import type { SourcePlace } from './types';

const LONGEST_TEXT = 400;

/** The program of each line that can raise an error. */
const programsOf = perProject(
  ({ compiled }) => new Map(compiled.sites.map(({ file, line, program }) => [`${line} ${file}`, program])),
);
/** It knows the files as they were compiled, whatever is on the disk now. */
const filesOf = perProject(({ builtFrom }) => builtFrom && reopen(builtFrom).diagnostics);

export function withProgram(project: Project, { file, line }: SourcePlace): SourcePlace {
  return file === undefined ? {} : { file, line, program: programsOf(project).get(`${line} ${file}`) };
}

/** For a place in what runs now. */
export function withText(project: Project, place: SourcePlace): SourcePlace {
  const { file, line } = place;
  // The project file may hold passwords.
  if (file === undefined || line === undefined || /\.ya?ml$/i.test(file)) return withProgram(project, place);
  const files = filesOf(project);
  if (!files?.linesOf(file)) files?.read(file, { encoding: project.encoding });
  return { ...withProgram(project, place), text: files?.linesOf(file)?.[line - 1]?.trim().slice(0, LONGEST_TEXT) };
}
