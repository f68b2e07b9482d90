import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { reasonOf } from '../../../drivers/errors';
import { within } from '../../common/deadline';
import { Phase, type Ready, type ScanThreadData, type ThreadData } from './thread-data';

const GRACE_MS = 500;
/** A third of it takes new objects, which is room for warming up. Loading would grow it further, and nothing shrinks it. */
const YOUNG_GENERATION_MB = 6;

/** The main thread's hold on the scan, tick or PWM thread. */
export class Thread {
  private readonly ready: Promise<Ready>;
  private readonly worker: Worker;
  private readonly exited: Promise<unknown>;
  private hasExited = false;
  private readonly phase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private died: ((error: Error) => void) | undefined = undefined;

  /** The thread loads its modules, and then waits for `setUp` or `end`. */
  constructor(name: 'scan' | 'tick' | 'pwm') {
    this.worker = new Worker(join(__dirname, `${name}-thread.js`), {
      name,
      workerData: this.phase,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    });
    this.exited = new Promise((resolve) => this.worker.once('exit', resolve)).then(() => (this.hasExited = true));
    this.ready = new Promise((resolve, reject) => {
      const die = (cause: unknown): void => {
        const error = new Error(`the ${name} thread died: ${reasonOf(cause)}`, {
          cause,
        });
        this.died?.(error);
        reject(error);
      };
      this.worker.once('message', resolve).once('error', die);
      this.worker.once('exit', (status) => {
        if (Atomics.load(this.phase, 0) !== Phase.ending) die(`it ended with status ${status}`);
      });
    });
    this.ready.catch(() => {});
  }

  /** Rejects if the thread dies first. From now on `died` is called if it fails, or ends without being told to. */
  setUp(data: ThreadData | ScanThreadData, died: (error: Error) => void): Promise<Ready> {
    this.died = died;
    this.worker.postMessage(data);
    this.advance(Phase.loading, Phase.settingUp);
    return this.ready;
  }

  run(): void {
    this.advance(Phase.settingUp, Phase.running);
  }

  /** Posts a message, and gives the thread's next one; nothing if it ends first. Ask one thing at a time. */
  ask<Answer>(message: unknown): Promise<Answer | undefined> {
    const { worker } = this;
    if (this.hasExited) return Promise.resolve(undefined);
    worker.postMessage(message);
    return new Promise((resolve) => {
      const settle = (answer: Answer | undefined): void => {
        worker.off('message', settle).off('exit', giveUp);
        resolve(answer);
      };
      const giveUp = (): void => settle(undefined);
      worker.on('message', settle).on('exit', giveUp);
    });
  }

  /** Tells the thread at once to leave its loop, and ends it by force if it does not. */
  async end(): Promise<void> {
    Atomics.store(this.phase, 0, Phase.ending);
    Atomics.notify(this.phase, 0);
    if (!(await within(GRACE_MS, this.exited))) await within(GRACE_MS, this.worker.terminate());
  }

  private advance(from: number, to: number): void {
    Atomics.compareExchange(this.phase, 0, from, to);
    Atomics.notify(this.phase, 0);
  }
}

export type RealTimeThreads = readonly [scan: Thread, tick: Thread];

/** The two that every project needs. */
export const startThreads = (): RealTimeThreads => [new Thread('scan'), new Thread('tick')];
