import type { Service } from '../interface/gateway';
import type { Project } from '../project/project';
import { ServerAccess } from '../servers/access';
import { listenTcp } from '../servers/listen';
import { Responder } from './responder';
import { RtuPort } from './rtu-port';
import { modbusTcp } from './tcp';

export const modbusServer: Service = async (gateway) => {
  const settings = gateway.project.servers?.modbus;
  if (!settings) return undefined;
  const responder = new Responder(new ServerAccess(gateway, settings), settings.map);
  const listener = settings.tcp && (await listenTcp(settings.tcp, modbusTcp(responder), gateway));
  const port = settings.rtu && new RtuPort(settings.rtu, responder, gateway);
  // A label may stand for other devices now.
  const follow = ({ servers }: Project): void => void (responder.map = servers?.modbus?.map ?? responder.map);
  const stop = async (): Promise<void> => {
    gateway.events.off('reload', follow);
    await Promise.all([listener?.close(), port?.close()]);
  };
  gateway.events.on('reload', follow);
  await port?.start().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return stop;
};
