// What the scan and tick threads have in common. Each module that they import costs memory and start-up time twice.
import { parentPort, receiveMessageOnPort, workerData, type MessagePort } from 'node:worker_threads';
import { schedSetFifo } from '../../../drivers/linux/libc';
import { linuxWakeups } from '../../../drivers/linux/wakeups';
import type { PwmHandle } from '../../../drivers/pwm/port';
import type { CompiledProject } from '../../../runtime/compiler/compiled';
import type { SharedState } from '../../../runtime/scan/shared-state';
import { useWakeups } from '../../../runtime/scan/wakeups';
import { garbageCollector } from '../memory';
import type { PinHandle } from '../pins';

// The main thread loads this file too, so all three ring the same kind of bell.
useWakeups(linuxWakeups);

/** The scan ranks last, so that a hung one starves no safe value. All stay under the kernel's interrupt threads, which run at 50. */
export const Priority = { tick: 45, pwm: 42, scan: 40 } as const;

/** The one word of a thread's `workerData`. Only the main thread writes it. */
export const Phase = { loading: 0, settingUp: 1, running: 2, ending: 3 } as const;
const phase = workerData as Int32Array;

export interface ThreadData {
  readonly shared: SharedState;
  readonly pins?: PinHandle;
  readonly pwm?: PwmHandle;
}

export interface ScanThreadData extends ThreadData {
  readonly compiled: CompiledProject;
}

/** A thread's first message. */
export interface Ready {
  /** Minus the error number if SCHED_FIFO was asked for and refused, else 0. */
  readonly refused: number;
}

/** The scan thread's answer to each compiled project that it is sent. */
export interface Replaced {
  readonly isIn: boolean;
}

/** Waits until the main thread has loaded the project. Ends this thread if nothing is to be run after all. */
export function receiveData<Data extends ThreadData>(): Data {
  Atomics.wait(phase, 0, Phase.loading);
  return (receiveMessageOnPort(parentPort as MessagePort)?.message as Data | undefined) ?? process.exit();
}

/** Ends a thread's set-up: takes its real-time priority, if it has one, and waits until it is told to run. */
export function getReady(priority: number | undefined): void {
  // The second moves what has survived to the old generation. All the young one is then free for warming up.
  for (let pass = 0; pass < 2; pass++) garbageCollector()({ type: 'minor' });
  const ready: Ready = { refused: priority === undefined ? 0 : schedSetFifo(priority) };
  parentPort?.postMessage(ready);
  Atomics.wait(phase, 0, Phase.settingUp);
}

export function isRunning(): boolean {
  return Atomics.load(phase, 0) === Phase.running;
}
