import { assignmentsIn } from '../assignments';
import type { Route } from '../contract';
import { readStatus } from '../status-view';

export const forceRoute: Route = {
  method: 'POST',
  path: '/api/v1/force',
  changes: true,
  async handle(context, { body, source }) {
    await context.gateway.force(assignmentsIn(context.gateway, body), source);
    return readStatus(context);
  },
};
