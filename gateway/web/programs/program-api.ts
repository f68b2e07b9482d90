import { z } from 'zod';
import type { Gateway } from '../../interface/gateway';
import type { Route, Topic } from '../api/contract';
import { ApiError, checked } from '../api/errors';
import { nameSchema } from '../api/value-set';
import { askSources } from './ask-sources';
import type { ProgramActivity } from './types';

const MOST_LINES = 500;

const sourceQuery = z
  .strictObject({
    program: nameSchema.optional(),
    routine: nameSchema.optional(),
    instance: nameSchema.optional(),
    from: z.coerce.number().int().min(1).default(1),
    count: z.coerce.number().int().min(0).max(MOST_LINES).default(MOST_LINES),
  })
  .refine(({ program, routine }) => (program === undefined) !== (routine === undefined), 'give a program or a routine');

export const programsRoute: Route = {
  method: 'GET',
  path: '/api/v1/programs',
  changes: false,
  handle: ({ gateway }) => askSources(gateway.project, 'outline'),
};

export const sourceRoute: Route = {
  method: 'GET',
  path: '/api/v1/source',
  changes: false,
  async handle({ gateway }, { query }) {
    const { from, count, ...subject } = checked(sourceQuery, Object.fromEntries(query));
    const listing = await askSources(gateway.project, 'listing', subject, from, count);
    if (listing) return listing;
    throw new ApiError('not-found', `nothing in Structured Text is named ${subject.program ?? subject.routine}`);
  },
};

export function programActivity(gateway: Gateway): ProgramActivity[] {
  const isRunning = gateway.status().mode === 'run';
  const states = gateway.activity().programs;
  return gateway.project.compiled.programs.map(({ name }, at) => ({
    name,
    state: states[at],
    scanned: isRunning && states[at] !== 'standby',
  }));
}

export const programsTopic: Topic = {
  name: 'programs',
  changes: false,
  open: ({ gateway }) => ({ next: () => ({ programs: programActivity(gateway) }) }),
};
