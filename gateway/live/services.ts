import { controlSocket } from '../control/server';
import type { Service } from '../interface/gateway';
import { linkRefresh } from '../links/service';
import { mcServer } from '../mc-server/service';
import { modbusServer } from '../modbus-server/service';
import { mqttClient } from '../mqtt/service';
import { otherCpus } from '../peers/service';
import { transfers } from '../peers/transfer-service';
import { dataLogs, schedules } from '../schedules/services';
import { systemdNotify } from '../systemd/notify';
import { webServer } from '../web/service';

/** Started in this order once the controller is ready, and stopped in the reverse. Import a heavy library only when it is used. */
export const SERVICES: readonly Service[] = [
  controlSocket,
  mcServer,
  otherCpus,
  linkRefresh,
  transfers,
  modbusServer,
  mqttClient,
  webServer,
  dataLogs,
  schedules,
  systemdNotify,
];
