// What can be asked of the running sources. Each runs on the source thread, and takes and gives plain data.
import type { RunningSources } from './running-sources';

export const QUERIES = {
  languages: ({ parsed }: RunningSources): ('st' | 'list')[] =>
    parsed.input.programs.map(({ unit }) => unit.body?.language ?? 'st'),
};
