import '../code-cache/use';
import { parentPort, workerData } from 'node:worker_threads';
import { linuxWakeups } from '../../drivers/linux/wakeups';
import { DiskFolder } from '../../drivers/storage/disk-folder';
import { Storage, type ProgramJob } from '../../drivers/storage/storage';
import { useWakeups } from '../../runtime/scan/wakeups';
import type { SurroundingsPlan } from '../../runtime/surroundings/plan';

export interface StorageThreadData {
  readonly plan: SurroundingsPlan;
  readonly stateDir: string;
  /** One word, set when the thread should finish its work and end. */
  readonly ending: Int32Array;
}

/** The first message is empty, and says that the thread is ready. */
export interface StorageMessage {
  readonly trouble?: string;
  readonly job?: ProgramJob;
}

const LOOK_EVERY_MS = 100;

useWakeups(linuxWakeups);
const { plan, stateDir, ending } = workerData as StorageThreadData;
const send = (message: StorageMessage): void => parentPort?.postMessage(message);
const storage = new Storage(plan, new DiskFolder(stateDir), {
  trouble: (trouble) => send({ trouble }),
  changePrograms: (job) => send({ job }),
});

send({});
for (let isLast = false; !isLast;) {
  storage.exchange.sleepUntilRung(LOOK_EVERY_MS);
  isLast = Atomics.load(ending, 0) !== 0;
  if (storage.exchange.hearBell() || isLast) storage.serve();
  storage.updateIndex();
}
