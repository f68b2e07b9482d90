import type { Route } from '../contract';
import { formatMetrics } from '../metrics';
import { Reply } from '../reply';
import { readStatus } from '../status-view';

export const metricsRoute: Route = {
  method: 'GET',
  path: '/metrics',
  changes: false,
  async handle(context) {
    const stall = await context.health.findStall();
    const text = formatMetrics(await readStatus(context), stall === null);
    return new Reply(200, 'text/plain; version=0.0.4; charset=utf-8', text);
  },
};
