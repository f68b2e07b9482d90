import { setImmediate } from 'node:timers/promises';
import { CommandError } from '../cli/command';
import { printError } from '../cli/output';
import type { FileDiagnostics } from '../project/file-diagnostics';
import { prepareCase } from './case';
import type { ScenarioCase } from './file';
import type { Observe } from './observer';
import { formatErrors, resultOf, runOn, type CaseResult } from './run';
import { sliced } from './sliced-target';
import { VirtualTarget } from './virtual-target';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A run on the virtual clock that a signal ends in good order, so that its reports are still written. */
export class VirtualRun {
  private readonly interrupt = new AbortController();
  private ending: string | undefined;
  private readonly onSignal = (signal: string): void => {
    this.stopListening();
    this.ending = `the run was interrupted by ${signal}`;
    this.interrupt.abort(new CommandError(this.ending));
  };

  constructor() {
    for (const signal of SIGNALS) process.on(signal, this.onSignal);
  }

  get wasCutShort(): boolean {
    return this.ending !== undefined;
  }

  async run(scenario: ScenarioCase, diagnostics: FileDiagnostics, observing: readonly Observe[]): Promise<CaseResult> {
    await setImmediate();
    if (this.wasCutShort) return resultOf(scenario, 'skipped', `not run, since ${this.ending}`);
    const prepared = prepareCase(scenario.place, scenario.setting, diagnostics);
    if (!prepared) return resultOf(scenario, 'failed', formatErrors(diagnostics));
    const target = new VirtualTarget(prepared.project, prepared.calendarMs, prepared.storage);
    return runOn({ scenario, prepared, target: sliced(target, this.interrupt.signal) }, observing);
  }

  close(): void {
    this.stopListening();
    if (this.wasCutShort) printError(`rungate: ${this.ending}.`);
  }

  private stopListening(): void {
    for (const signal of SIGNALS) process.off(signal, this.onSignal);
  }
}
