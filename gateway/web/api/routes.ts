import type { Route } from './contract';
import { healthRoute } from './routes/healthz';

/** Each has a row in docs/web-api.md. */
export const ROUTES: readonly Route[] = [
  healthRoute, //
];
