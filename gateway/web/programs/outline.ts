import type { RunningSources } from '../sources/running-sources';
import type { Outline } from './types';

export function outlineOf({ parsed, routines }: RunningSources): Outline {
  return {
    programs: parsed.input.programs.map(({ name, execution, unit }) => ({
      name,
      language: unit.body?.language ?? 'st',
      file: unit.file,
      ...execution,
    })),
    routines: [...routines.values()],
  };
}
