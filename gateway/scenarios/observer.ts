// How invariants, traces and coverage attach to a case.
import type { PreparedCase, Step } from './case';
import type { ScenarioCase } from './file';
import type { CaseResult } from './result';
import type { Mismatch } from './steps/step';
import type { Eventually, Target } from './target';

export interface RunningCase {
  readonly scenario: ScenarioCase;
  readonly prepared: PreparedCase;
  /** A `VirtualTarget`, unless the run is live. */
  readonly target: Target;
}

export interface CaseObserver {
  beforeStep?(step: Step): Eventually<void>;
  /** Also after a step that failed. Any lines that it gives fail the case, and come before the step's own. */
  afterStep?(step: Step, mismatches: readonly Mismatch[]): Eventually<readonly string[] | undefined>;
  /** While the target can still be asked, and before a live one is released. */
  end?(result: CaseResult): Eventually<void>;
}

/** Called before the first step of each case that runs. Gives nothing when it has no interest in that case. */
export type Observe = (running: RunningCase) => Eventually<CaseObserver | undefined>;
