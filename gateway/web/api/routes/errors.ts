import type { Route } from '../contract';
import { readErrors } from '../status-view';

export const errorsRoute: Route = {
  method: 'GET',
  path: '/api/v1/errors',
  changes: false,
  handle: readErrors,
};
