import { z } from 'zod';
import { letGo } from '../../../interface/let-go';
import type { Route } from '../contract';
import { checked } from '../errors';
import { namesSchema } from '../value-set';

const schema = z.strictObject({
  names: z.union([z.literal('all'), namesSchema], 'expected a list of names, or "all"'),
});

export const unforceRoute: Route = {
  method: 'POST',
  path: '/api/v1/unforce',
  changes: true,
  async handle({ gateway }, { body, source }) {
    const { names } = checked(schema, body);
    const points = names === 'all' ? names : names.map((name) => gateway.point(name));
    return { released: await letGo(gateway, points, source) };
  },
};
