import '../code-cache/in-thread';
import { parentPort, workerData } from 'node:worker_threads';
import { prepareChange, type ChangeOrder } from './prepare-change';

parentPort?.postMessage(prepareChange(workerData as ChangeOrder));
