// What the Modbus and serial drivers give the gateway.
import { setTimeout as sleep } from 'node:timers/promises';
import type { ModuleState } from '../../runtime/memory/module-image';

const FIRST_POLL_LIMIT_MS = 5000;

export interface ModuleStatus {
  readonly name: string;
  readonly bus: string;
  readonly online: boolean;
  readonly state: ModuleState;
  /** It answers again, and stays lost until it is told to rejoin. */
  readonly awaitsRejoin: boolean;
  readonly requests: number;
  /** Requests that were refused or not answered. */
  readonly errors: number;
  /** Of the latest answered request. */
  readonly roundTripUs: number | null;
  readonly lastFault: string | null;
  /** Set only while the loop of its bus has stopped turning. */
  readonly stalled?: boolean;
}

export interface Buses {
  /**
   * Await this before the first scan. It resolves when each module has had its safe values and its first poll, or has
   * failed to answer, and after 5 s at the latest.
   */
  ready(): Promise<void>;
  /** One entry for each module on a bus. */
  status(): ModuleStatus[];
  /** Lets a module with `rejoin: command` back in. Gives the reason when it cannot. */
  rejoin(name: string): string | undefined;
  /**
   * Writes the safe values, whatever the CPU is doing, and closes the links, within 2.5 s and three timeouts.
   * Logs and returns the names of the modules that did not confirm them.
   */
  stop(): Promise<string[]>;
}

/** The wait of `Buses.ready`. */
export async function awaitFirstPolls(isWaiting: () => boolean): Promise<void> {
  const limit = performance.now() + FIRST_POLL_LIMIT_MS;
  while (isWaiting() && performance.now() < limit) await sleep(5);
}

export const unconfirmedWarning = (module: string): string =>
  `module ${module} did not confirm its safe values: its outputs may be on`;
