import { z } from 'zod';
import type { Route } from '../contract';
import { checked } from '../errors';
import type { ValuesView } from '../types';
import { namesSchema, ValueSet } from '../value-set';

const schema = z.object({ name: namesSchema.min(1, 'expected at least one, as in ?name=D0&name=Y10') });

export const valuesRoute: Route = {
  method: 'GET',
  path: '/api/v1/values',
  changes: false,
  async handle(context, { query }): Promise<ValuesView> {
    const { name: names } = checked(schema, { name: query.getAll('name') });
    return { readings: await new ValueSet(context, names).read() };
  },
};
