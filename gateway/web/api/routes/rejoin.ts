import { z } from 'zod';
import type { Route } from '../contract';
import { checked } from '../errors';
import { readStatus } from '../status-view';
import { nameSchema } from '../value-set';

const schema = z.strictObject({ module: nameSchema });

export const rejoinRoute: Route = {
  method: 'POST',
  path: '/api/v1/rejoin',
  changes: true,
  handle(context, { body, source }) {
    context.gateway.rejoin(checked(schema, body).module, source);
    return readStatus(context);
  },
};
