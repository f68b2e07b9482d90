import '../../code-cache/in-thread';
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { LinuxClock } from '../../../drivers/linux/clock';
import type { CompiledProject } from '../../../runtime/compiler/compiled';
import { ScanSide } from '../../../runtime/scan/scan-side';
import { StatusBlock, Word } from '../../../runtime/scan/status';
import { openAllPins } from '../pins';
import { garbageCollector } from './offers';
import { getReady, isRunning, Priority, type Replaced, type ScanThreadData } from './thread-data';

const { shared, compiled, pins, pwm, phase } = workerData as ScanThreadData;
const scan = new ScanSide(shared, compiled, {
  clock: new LinuxClock(),
  pins: openAllPins(pins, pwm),
  ...shared.resumption,
  isRestored: shared.resumption !== undefined,
});
const { words } = new StatusBlock(shared.status);
const freeOldModules = garbageCollector();

function takeOffers(port: MessagePort): void {
  Atomics.store(words, Word.offered, 0);
  for (let offer = receiveMessageOnPort(port); offer; offer = receiveMessageOnPort(port)) {
    const answer: Replaced = { isIn: scan.replace(offer.message as CompiledProject) };
    port.postMessage(answer);
  }
}

// A free scan never sleeps, so at real-time priority it would starve the rest of the system.
getReady(phase, shared.cpu.scanUs === 0 ? undefined : Priority.scan);
while (isRunning(phase)) {
  scan.step();
  if (Atomics.load(words, Word.offered) !== 0) {
    takeOffers(parentPort as MessagePort);
    freeOldModules();
  }
  scan.sleep();
}
scan.shutDown();
