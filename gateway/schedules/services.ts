import type { Service } from '../interface/gateway';
import { startSchedules } from './actions';
import { startLogs } from './logging';

export const schedules: Service = (gateway) =>
  Promise.resolve(gateway.project.schedules.length > 0 ? startSchedules(gateway) : undefined);

export const dataLogs: Service = (gateway) =>
  Promise.resolve(gateway.project.logs.length > 0 ? startLogs(gateway) : undefined);
