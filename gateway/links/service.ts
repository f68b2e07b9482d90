import type { Service } from '../interface/gateway';

export const linkRefresh: Service = async (gateway) => {
  if (gateway.project.linkPeers.length === 0) return undefined;
  const { startLinkRefresh } = await import('./link-refresh.js');
  return startLinkRefresh(gateway);
};
