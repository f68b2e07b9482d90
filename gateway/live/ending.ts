import type { Log } from '../common/log';

/** Each of these would otherwise end the process with its outputs as they are. SIGHUP is a closed terminal. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGUSR2'] as const;

/** The first reason for the process to end. Later signals change nothing, so they cannot cut a shutdown short. */
export class Ending {
  /** Gives the signal, or rejects with the failure. */
  readonly reason: Promise<NodeJS.Signals>;
  fail!: (error: unknown) => void;

  constructor(log: Log, mayBeSuspended: boolean) {
    this.reason = new Promise((resolve, reject) => {
      this.fail = reject;
      for (const signal of SIGNALS) process.on(signal, resolve);
    });
    this.reason.catch(() => {});
    // Unhandled rejections arrive here too.
    process.on('uncaughtException', this.fail);
    if (mayBeSuspended) return;
    process.on('SIGTSTP', () =>
      log.warn('not suspending, since that would freeze the outputs; Ctrl-C stops the gateway'),
    );
  }

  /** Waits for a step of the start. False when a signal came first. */
  async survives(step: Promise<unknown>): Promise<boolean> {
    return Promise.race([this.reason.then(() => false), step.then(() => true)]);
  }
}
