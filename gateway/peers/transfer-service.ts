import type { Service } from '../interface/gateway';

/** Starts after `otherCpus`, whose peers it uses. */
export const transfers: Service = async ({ cpuImages, peers }) => {
  if (cpuImages.transfers.length === 0) return undefined;
  const { carryTransfers } = await import('./transfers.js');
  const stops = cpuImages.transfers.map(({ cpu, ring }) => {
    const peer = peers.find(`cpu${cpu}`);
    if (!peer) throw new Error(`CPU ${cpu} has not been opened as a peer`);
    return carryTransfers(ring, peer);
  });
  return () => stops.forEach((stop) => stop());
};
