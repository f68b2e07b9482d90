import { CommandError } from '../common/command-error';
import { printError } from '../common/output';
import type { ScenarioCase } from './file';
import { resultOf, type CaseResult } from './result';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Ends a run in good order at a signal, so that its case is released and its reports are written. */
export class Interruption {
  private readonly controller = new AbortController();
  /** Its reason is a `CommandError`. */
  readonly signal = this.controller.signal;
  /** Why no more cases are run. */
  private ending: string | undefined;
  private readonly onSignal = (signal: string): void => {
    // A second one ends the process, and the gateway or the guardian releases a live case.
    this.stopListening();
    this.ending = `the run was interrupted by ${signal}`;
    this.controller.abort(new CommandError(this.ending));
  };

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
  }

  /** Whatever the cases that ran came to, such a run has not passed. */
  get hasEnded(): boolean {
    return this.ending !== undefined;
  }

  /** For a cause other than a signal. */
  end(why: string): void {
    this.ending ??= why;
  }

  /** The result of a case that comes after the end. */
  skip(scenario: ScenarioCase): CaseResult {
    return resultOf(scenario, 'skipped', `not run, since ${this.ending}`);
  }

  close(): void {
    this.stopListening();
    if (this.signal.aborted) printError(`rungate: ${this.ending}.`);
  }

  private stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  }
}
