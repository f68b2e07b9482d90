import type { Signal } from './signal';
import type { Wave } from './wave';

/** A step, as it ran. */
export interface StepRun {
  /** From 1. */
  readonly number: number;
  readonly line: number;
  /** As written, on one line. */
  readonly text: string;
  readonly fromUs: number;
  readonly toUs: number;
}

/** An expectation or invariant that was not met. */
export interface Finding {
  readonly subject: string;
  readonly expected: string;
  readonly actual: string;
}

export interface Row {
  readonly signal: Signal;
  readonly wave: Wave;
  /** What was wrong with it. */
  readonly finding?: Finding;
  /** The finding is about its own value, and not about its pulses or a condition that it is part of. */
  readonly isCompared?: boolean;
}

export interface Failure {
  readonly step: StepRun;
  readonly atUs: number;
  /** An invariant broke while the step ran. */
  readonly isViolation: boolean;
}

/** What was seen of one case. Times count from its start. */
export interface CaseTrace {
  readonly method: string;
  readonly rows: readonly Row[];
  /** Those that were begun. */
  readonly steps: readonly StepRun[];
  readonly stepCount: number;
  readonly endUs: number;
}
