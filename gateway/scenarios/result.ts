import type { ScenarioCase } from './file';

export interface CaseResult {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly outcome: 'passed' | 'failed' | 'skipped';
  /** Why it failed or was skipped; empty when it passed. */
  readonly message: string;
  /** On the target's clock. */
  readonly elapsedUs: number;
}

export function resultOf(
  { name, place }: ScenarioCase,
  outcome: CaseResult['outcome'],
  message = '',
  elapsedUs = 0,
): CaseResult {
  const { file, line } = place.span;
  return { name, file, line, outcome, message, elapsedUs };
}
