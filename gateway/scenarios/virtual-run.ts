import { setImmediate } from 'node:timers/promises';
import type { FileDiagnostics } from '../project/file-diagnostics';
import type { ScenarioCase } from './file';
import { Interruption } from './interruption';
import type { Observe } from './observer';
import type { CaseResult } from './result';
import { runCase } from './run';

/** A run on the virtual clock that a signal ends in good order. */
export class VirtualRun {
  readonly interruption = new Interruption();

  async run(scenario: ScenarioCase, diagnostics: FileDiagnostics, observing: readonly Observe[]): Promise<CaseResult> {
    const { interruption } = this;
    await setImmediate();
    if (interruption.hasEnded) return interruption.skip(scenario);
    return runCase(scenario, diagnostics, observing, interruption.signal);
  }

  close(): void {
    this.interruption.close();
  }
}
