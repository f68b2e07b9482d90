import type { Route } from '../contract';
import { readRack } from '../rack-view';

export const rackRoute: Route = {
  method: 'GET',
  path: '/api/v1/rack',
  changes: false,
  handle: readRack,
};
