import type { Route } from '../contract';
import { Reply } from '../reply';

export const healthRoute: Route = {
  method: 'GET',
  path: '/healthz',
  changes: false,
  async handle({ health, gateway }) {
    const stall = await health.findStall();
    const { peers } = gateway.status();
    const offlinePeers = peers.length > 0 ? peers.filter(({ online }) => !online).map(({ name }) => name) : undefined;
    return Reply.json({ healthy: stall === null, stall, offlinePeers }, stall === null ? 200 : 503);
  },
};
