import type { Gateway } from '../interface/gateway';
import { loadPassword } from '../mc/password';
import type { McServerSettings } from '../project/sections/mc-server';
import { ServerAccess } from '../servers/access';
import { listenTcp, listenUdp } from '../servers/listen';
import type { Listener } from '../servers/protocol';
import { McProtocol } from './protocol';
import { openStations } from './relay/stations';
import { RemotePassword } from './remote-password';
import { Sessions } from './sessions';

export function createProtocol(gateway: Gateway, settings: McServerSettings): McProtocol {
  const password = settings.password && new RemotePassword(loadPassword(settings.password), gateway.audit.refusals);
  const station = { access: new ServerAccess(gateway, settings), sessions: new Sessions(settings), password };
  return new McProtocol(station, settings);
}

/** Listens on one port number for each transport that is set. */
export async function startMcServer(gateway: Gateway, settings: McServerSettings): Promise<Listener> {
  const protocol = createProtocol(gateway, settings);
  const closeStations = openStations(gateway);
  const listeners: Listener[] = [];
  const close = async (): Promise<void> => {
    closeStations();
    await Promise.all(listeners.map((each) => each.close()));
  };
  let { port } = settings;
  try {
    for (const transport of settings.transports) {
      const listener = await (transport === 'tcp' ? listenTcp : listenUdp)({ ...settings, port }, protocol, gateway);
      listeners.push(listener);
      port = listener.port;
    }
  } catch (error) {
    await close();
    throw error;
  }
  return { port, close };
}
