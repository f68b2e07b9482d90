// Writes to sysfs can block, and the main thread can be busy, so hardware PWM has a thread of its own.
import '../../code-cache/use';
import { makeChannelsSafe } from '../../../drivers/pwm/channel';
import { PwmWriter } from '../../../drivers/pwm/writer';
import { StatusBlock } from '../../../runtime/scan/status';
import { wakeups } from '../../../runtime/scan/wakeups';
import { getReady, isRunning, Priority, receiveData, type ThreadData } from './thread-data';

/** How soon it sees a trip or a shutdown for which no order comes. */
const LOOK_EVERY_MS = 10;

const { shared, pwm } = receiveData<Required<ThreadData>>();
const writer = new PwmWriter(pwm, new StatusBlock(shared.status));

getReady(Priority.pwm);
try {
  while (isRunning()) {
    writer.write();
    wakeups.sleep(pwm.bell, LOOK_EVERY_MS);
  }
} finally {
  makeChannelsSafe(pwm.channels);
}
