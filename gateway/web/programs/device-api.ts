import { z } from 'zod';
import type { Project } from '../../project/project';
import type { Route, Topic } from '../api/contract';
import { checked } from '../api/errors';
import { perProject } from '../api/per-project';
import { nameSchema } from '../api/value-set';
import { askSources } from './ask-sources';
import { explain, type Facts } from './explanation';
import { outsideUses } from './outside-uses';
import { aliasesOf, subjectOf, type Subject } from './subject';
import type { DeviceView, Explanation } from './types';
import type { Uses } from './uses';

const schema = z.strictObject({ name: nameSchema });

async function research(project: Project, name: string): Promise<Subject & Facts & Uses> {
  const subject = subjectOf(project, name);
  const { extents, program } = subject;
  return {
    ...subject,
    outside: outsideUses(project, extents),
    ...(await askSources(project, 'uses', { extents, program })),
  };
}

export const deviceRoute: Route = {
  method: 'GET',
  path: '/api/v1/device',
  changes: false,
  async handle({ gateway: { project } }, { query }): Promise<DeviceView> {
    const found = await research(project, checked(schema, Object.fromEntries(query)).name);
    const { parts, outside, uses, writers, readers } = found;
    return { aliases: aliasesOf(project, found), parts, outside, uses, writers, readers };
  },
};

export const explanationTopic: Topic = {
  name: 'explanation',
  changes: false,
  open({ gateway }, params) {
    const { name } = checked(schema, params);
    const factsOf = perProject((project) => research(project, name));
    return {
      async next(): Promise<Explanation | undefined> {
        const { project } = gateway;
        const facts = await factsOf(project);
        return gateway.project === project ? explain(gateway, facts) : undefined;
      },
    };
  },
};
