import '../../code-cache/in-thread';
import { workerData } from 'node:worker_threads';
import { LinuxClock } from '../../../drivers/linux/clock';
import { StatusBlock } from '../../../runtime/scan/status';
import { TickSide } from '../../../runtime/scan/tick-side';
import { openAllPins } from '../pins';
import { getReady, isRunning, Priority, type ThreadData } from './thread-data';

const { shared, pins, pwm, phase } = workerData as ThreadData;
const { tickLateness } = new StatusBlock(shared.status);
const clock = new LinuxClock();
const tick = new TickSide(shared, openAllPins(pins, pwm), clock);

getReady(phase, Priority.tick);
while (isRunning(phase)) {
  tick.tick(clock.sleepToNextTick());
  tickLateness.record(clock.lateUs);
}
