import type { Service } from '../interface/gateway';

export const mcServer: Service = async (gateway) => {
  const settings = gateway.project.servers?.mc;
  if (!settings) return undefined;
  const { startMcServer } = await import('./server.js');
  return (await startMcServer(gateway, settings)).close;
};
