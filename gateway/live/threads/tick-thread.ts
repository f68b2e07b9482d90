import '../../code-cache/use';
import { LinuxClock } from '../../../drivers/linux/clock';
import { StatusBlock } from '../../../runtime/scan/status';
import { TickSide } from '../../../runtime/scan/tick-side';
import { openAllPins } from '../pins';
import { getReady, isRunning, Priority, receiveData } from './thread-data';

const { shared, pins, pwm } = receiveData();
const { tickLateness } = new StatusBlock(shared.status);
const clock = new LinuxClock();
const tick = new TickSide(shared, openAllPins(pins, pwm), clock);

getReady(Priority.tick);
while (isRunning()) {
  tick.tick(clock.sleepToNextTick());
  tickLateness.record(clock.lateUs);
}
