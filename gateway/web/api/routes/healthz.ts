import { Reply, type Route } from '../contract';

export const healthRoute: Route = {
  method: 'GET',
  path: '/healthz',
  changes: false,
  async handle({ health }) {
    const stall = await health.findStall();
    return Reply.json({ healthy: stall === null, stall }, stall === null ? 200 : 503);
  },
};
