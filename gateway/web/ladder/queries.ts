// The ladder's questions to the source thread. Each gives nothing unless a list program has that name.
import type { RunningSources } from '../sources/running-sources';
import { Ladder } from './ladder';
import type { LadderPlan } from './plan';
import type { LadderOutline, LadderPage } from './types';

export const LADDER_QUERIES = {
  ladderOutline: (sources: RunningSources, name: string): LadderOutline | undefined =>
    Ladder.of(sources, name)?.outline(),
  ladderPage: (sources: RunningSources, name: string, from: number, count: number): LadderPage | undefined =>
    Ladder.of(sources, name)?.page(from, count),
  ladderPlan: (sources: RunningSources, name: string, from: number, count: number): LadderPlan | undefined =>
    Ladder.of(sources, name)?.plan(from, count),
};
