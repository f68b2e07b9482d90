import { z } from 'zod';
import { MODE_REQUESTS } from '../../../interface/gateway';
import type { Route } from '../contract';
import { checked } from '../errors';
import { readStatus } from '../status-view';

const schema = z.strictObject({ mode: z.enum(MODE_REQUESTS) });

export const modeRoute: Route = {
  method: 'POST',
  path: '/api/v1/mode',
  changes: true,
  async handle(context, { body, source }) {
    await context.gateway.setMode(checked(schema, body).mode, source);
    return readStatus(context);
  },
};
