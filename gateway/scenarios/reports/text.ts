import type { CaseResult } from '../result';

export type Tally = Record<CaseResult['outcome'], number>;

export function tally(results: readonly CaseResult[]): Tally {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { outcome } of results) counts[outcome]++;
  return counts;
}

export function jsonReport(results: readonly CaseResult[]): object {
  const cases = results.map(({ name, outcome, message, file, line }) => {
    return { name, passed: outcome === 'passed', skipped: outcome === 'skipped', message, file, line };
  });
  return { ...tally(results), cases };
}

const MARKS = { passed: 'ok  ', failed: 'FAIL', skipped: 'skip' };

export const NOT_CHOSEN = 'not chosen to run';

export function textReport({ name, outcome, message }: CaseResult): string {
  const why = message === '' || message === NOT_CHOSEN ? '' : `\n${message.replace(/^/gm, '       ')}`;
  return `  ${MARKS[outcome]} ${name}${why}`;
}
