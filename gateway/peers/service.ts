import type { Service } from '../interface/gateway';

export const otherCpus: Service = async (gateway) => {
  const { cpus } = gateway.project;
  if (!cpus?.peers.length) return undefined;
  const { openCpus } = await import('./cpus.js');
  return openCpus(gateway, cpus);
};
