// The ladder's routes and its topic.
import { z } from 'zod';
import type { Route, Topic } from '../api/contract';
import { ApiError, checked } from '../api/errors';
import { perProject } from '../api/per-project';
import { watchRungs } from '../ladder/live';
import type { ReadRaw } from '../ladder/observe';
import type { LadderState } from '../ladder/types';
import { askSources } from './ask-sources';

const MOST_RUNGS = 64;

const range = { from: z.int().min(0), count: z.int().min(1).max(MOST_RUNGS) };
const pageQuery = z.strictObject(range);
const topicParams = z.strictObject({ program: z.string().max(256), ...range });

function found<Result>(result: Result | undefined, name: string): Result {
  if (result === undefined) throw new ApiError('not-found', `no ladder program is named ${name}`);
  return result;
}

export const ladderOutlineRoute: Route = {
  method: 'GET',
  path: '/api/v1/programs/:name/ladder',
  changes: false,
  handle: async ({ gateway }, { params: { name } }) =>
    found(await askSources(gateway.project, 'ladderOutline', name), name),
};

export const ladderRungsRoute: Route = {
  method: 'GET',
  path: '/api/v1/programs/:name/rungs',
  changes: false,
  async handle({ gateway }, { params: { name }, query }) {
    const { from, count } = checked(pageQuery, {
      from: Number(query.get('from') ?? 0),
      count: Number(query.get('count') ?? MOST_RUNGS),
    });
    return found(await askSources(gateway.project, 'ladderPage', name, from, count), name);
  },
};

export const ladderTopic: Topic = {
  name: 'ladder',
  changes: false,
  open({ gateway, reader }, params) {
    const { program, from, count } = checked(topicParams, params);
    const read: ReadRaw = async (locations) => (await reader.read(() => ({ locations })))[1];
    const watchOf = perProject(async (project) => {
      const plan = found(await askSources(project, 'ladderPlan', program, from, count), program);
      return { version: plan.version, look: watchRungs(gateway, plan, read) };
    });
    return {
      async next(): Promise<LadderState | undefined> {
        const { project } = gateway;
        const { version, look } = await watchOf(project);
        const rungs = await look();
        // A reload may have moved the labels.
        return gateway.project === project ? { version, from, rungs } : undefined;
      },
    };
  },
};
