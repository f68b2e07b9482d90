// What can be asked of the running sources. Each runs on the source thread, and takes and gives plain data.
import { LADDER_QUERIES } from '../ladder/queries';
import type { RunningSources } from './running-sources';

export const QUERIES = {
  ...LADDER_QUERIES,
  languages: ({ parsed }: RunningSources): ('st' | 'list')[] =>
    parsed.input.programs.map(({ unit }) => unit.body?.language ?? 'st'),
};
