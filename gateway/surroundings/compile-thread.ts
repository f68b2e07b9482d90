import '../code-cache/use';
import { parentPort, workerData } from 'node:worker_threads';
import { prepareChange, type ChangeOrder } from './prepare-change';

parentPort?.postMessage(prepareChange(workerData as ChangeOrder));
