import '../../code-cache/use';
import { parentPort, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import { LinuxClock } from '../../../drivers/linux/clock';
import type { CompiledProject } from '../../../runtime/compiler/compiled';
import { warmUp } from '../../../runtime/compiler/warm-up';
import { ScanSide } from '../../../runtime/scan/scan-side';
import { StatusBlock, Word } from '../../../runtime/scan/status';
import { garbageCollector } from '../memory';
import { openAllPins } from '../pins';
import { getReady, isRunning, Priority, receiveData, type Replaced, type ScanThreadData } from './thread-data';

const { shared, compiled, pins, pwm } = receiveData<ScanThreadData>();
const scan = new ScanSide(shared, compiled, {
  clock: new LinuxClock(),
  pins: openAllPins(pins, pwm),
  ...shared.resumption,
  isRestored: shared.resumption !== undefined,
});
warmUp(compiled);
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
getReady(shared.cpu.scanUs === 0 ? undefined : Priority.scan);
while (isRunning()) {
  scan.step();
  if (Atomics.load(words, Word.offered) !== 0) {
    takeOffers(parentPort as MessagePort);
    freeOldModules();
  }
  scan.sleep();
}
scan.shutDown();
