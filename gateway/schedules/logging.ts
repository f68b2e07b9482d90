import type { Gateway, StopService } from '../interface/gateway';
import { DataLog } from './data-log';
import { startTimetable } from './timetable';
import { Trouble } from './trouble';

const COLLECT_MS = 50;
const FLUSH_MS = 1000;

export function startLogs(gateway: Gateway): StopService {
  const trouble = new Trouble(gateway.log);
  const logs = gateway.project.logs.map((settings) => new DataLog(settings, gateway.stateDir, trouble));
  const sample = (log: DataLog, work: () => unknown): Promise<boolean> =>
    trouble.attempt(`sampling for the log ${log.settings.name}`, work);

  const triggered = logs.flatMap((log) => {
    const { devices: names, trigger } = log.settings;
    return trigger === undefined ? [] : [{ log, capture: gateway.taps.capture({ names, when: { trigger } }) }];
  });
  const collect = (): void => {
    for (const { log, capture } of triggered) void sample(log, () => capture.take().forEach((each) => log.add(each)));
  };

  const read = async (log: DataLog): Promise<void> => {
    const worked = await sample(log, async () => {
      const values = await gateway.read(log.settings.devices.map((name) => gateway.point(name)));
      log.add({ time: Date.now(), values, lost: 0 });
    });
    if (!worked) log.miss();
  };
  const stopTimetable = startTimetable(
    logs.flatMap((log) => (log.settings.cron === undefined ? [] : [{ ...log.settings, cron: log.settings.cron, log }])),
    (due) => due.forEach(({ log }) => void read(log)),
    (message) => gateway.log.warn(`logs: ${message}`),
  );

  const flush = (): Promise<unknown> => Promise.all(logs.map((log) => log.flush()));
  const timers = [setInterval(collect, COLLECT_MS), setInterval(() => void flush(), FLUSH_MS)];
  return async () => {
    stopTimetable();
    timers.forEach(clearInterval);
    await flush();
    collect();
    for (const { capture } of triggered) capture.close();
    await flush();
  };
}
