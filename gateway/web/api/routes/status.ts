import type { Route } from '../contract';
import { readStatus } from '../status-view';

export const statusRoute: Route = {
  method: 'GET',
  path: '/api/v1/status',
  changes: false,
  handle: readStatus,
};
