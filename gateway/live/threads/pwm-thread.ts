// Writes to sysfs can block, and the main thread can be busy, so hardware PWM has a thread of its own.
import '../../code-cache/in-thread';
import { workerData } from 'node:worker_threads';
import { makeChannelsSafe } from '../../../drivers/pwm/channel';
import { PwmWriter } from '../../../drivers/pwm/writer';
import { StatusBlock } from '../../../runtime/scan/status';
import { wakeups } from '../../../runtime/scan/wakeups';
import { getReady, isRunning, Priority, type ThreadData } from './thread-data';

/** How soon it sees a trip or a shutdown for which no order comes. */
const LOOK_EVERY_MS = 10;

const { shared, pwm, phase } = workerData as Required<ThreadData>;
const writer = new PwmWriter(pwm, new StatusBlock(shared.status));

getReady(phase, Priority.pwm);
try {
  while (isRunning(phase)) {
    writer.write();
    wakeups.sleep(pwm.bell, LOOK_EVERY_MS);
  }
} finally {
  makeChannelsSafe(pwm.channels);
}
