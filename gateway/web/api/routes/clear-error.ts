import type { Route } from '../contract';
import { readStatus } from '../status-view';

export const clearErrorRoute: Route = {
  method: 'POST',
  path: '/api/v1/clear-error',
  changes: true,
  async handle(context, { source }) {
    await context.gateway.clear('error');
    context.gateway.log.info({ source }, `${source} cleared the error`);
    return readStatus(context);
  },
};
