import type { Gateway, StopService } from '../interface/gateway';
import type { ScheduleSettings } from '../project/sections/schedules';
import { startTimetable } from './timetable';
import { Trouble } from './trouble';

export function startSchedules(gateway: Gateway): StopService {
  const trouble = new Trouble(gateway.log);
  /** Schedules that come due while others are under way. Each waits once, so a slow scan builds no backlog. */
  const waiting = new Set<ScheduleSettings>();
  let isBusy = false;

  async function act(due: readonly ScheduleSettings[]): Promise<void> {
    const bits = new Set<string>();
    for (const { place, set, pulse } of due) {
      const worked = await trouble.attempt(place, async () => {
        if (set.length === 0) return;
        if (gateway.status().mode !== 'run') throw new Error('the CPU is not in RUN');
        await gateway.write(set.map(([name, value]) => [gateway.point(name), value]));
      });
      if (worked && pulse !== undefined) bits.add(pulse);
    }
    if (bits.size > 0)
      await trouble.attempt(`the scheduled pulse of ${[...bits].join(', ')}`, () => gateway.taps.pulse([...bits]));
  }

  async function work(): Promise<void> {
    isBusy = true;
    while (waiting.size > 0) {
      const due = [...waiting];
      waiting.clear();
      await act(due);
    }
    isBusy = false;
  }

  const stop = startTimetable(
    gateway.project.schedules,
    (due) => {
      for (const schedule of due) waiting.add(schedule);
      if (!isBusy) void work();
    },
    (message) => gateway.log.warn(`schedules: ${message}`),
  );
  return () => {
    stop();
    waiting.clear();
  };
}
