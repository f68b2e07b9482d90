import { PointError } from '../../runtime/points/point';
import { RequestRefused } from '../../runtime/scan/requests';
import { CommandError } from '../common/command-error';
import { where, type FileDiagnostics } from '../project/file-diagnostics';
import { prepareCase, type Step } from './case';
import { enforceInvariants } from './enforce-invariants';
import type { ScenarioCase } from './file';
import { Violation } from './guard/guard';
import type { CaseObserver, Observe, RunningCase } from './observer';
import { observePlant } from './plant-fault';
import { resultOf, type CaseResult } from './result';
import { sliced } from './sliced-target';
import type { Mismatch } from './steps/step';
import type { Target } from './target';
import { VirtualTarget } from './virtual-target';

const MOST_MISMATCHES = 20;

/** Runs a case from power-on, on the virtual clock. `diagnostics` must be the case's own. */
export async function runCase(
  scenario: ScenarioCase,
  diagnostics: FileDiagnostics,
  observing: readonly Observe[] = [],
  interrupt?: AbortSignal,
): Promise<CaseResult> {
  const prepared = prepareCase(scenario.place, scenario.setting, diagnostics);
  if (!prepared) return resultOf(scenario, 'failed', diagnostics.formatErrors());
  const target = new VirtualTarget(prepared.project, prepared.calendarMs, prepared.storage);
  return runOn({ scenario, prepared, target: interrupt ? sliced(target, interrupt) : target }, observing);
}

/** Runs the steps on any target, under the eyes of the observers. */
export async function runOn(running: RunningCase, observing: readonly Observe[]): Promise<CaseResult> {
  const { scenario, prepared, target } = running;
  const observers: CaseObserver[] = [];
  let failure: string | undefined;
  try {
    for (const observe of [enforceInvariants, ...observing, observePlant])
      observers.push((await observe(running)) ?? {});
    failure = await runSteps(prepared.steps, target, observers);
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    failure = `the case could not begin: ${error.message}`;
  }
  const result = resultOf(scenario, failure === undefined ? 'passed' : 'failed', failure, target.elapsedUs);
  for (const observer of observers) await observer.end?.(result);
  return result;
}

/** Stops at the first step that fails, and says why. */
async function runSteps(
  steps: readonly Step[],
  target: Target,
  observers: readonly CaseObserver[],
): Promise<string | undefined> {
  for (const step of steps) {
    const lines: string[] = [];
    const mismatches: Mismatch[] = [];
    try {
      for (const observer of observers) await observer.beforeStep?.(step);
      lines.push(...(await runStep(step, target, mismatches)).slice(0, MOST_MISMATCHES));
      if (mismatches.length > MOST_MISMATCHES) lines.push(`and ${mismatches.length - MOST_MISMATCHES} more`);
      const observed: string[] = [];
      for (const observer of observers) observed.push(...((await observer.afterStep?.(step, mismatches)) ?? []));
      lines.unshift(...observed);
      if (lines.length > 0) return [...lines, (await target.trouble()) ?? []].flat().join('\n');
    } catch (error) {
      // A live target was lost or refused, or the run was interrupted.
      if (!(error instanceof CommandError)) throw error;
      return [
        ...lines,
        `${where(step.place.span)}: the step failed at ${target.elapsedUs / 1000}ms: ${error.message}`,
      ].join('\n');
    }
  }
  return undefined;
}

async function runStep({ place, action }: Step, target: Target, mismatches: Mismatch[]): Promise<string[]> {
  const now = (): string => `at ${target.elapsedUs / 1000}ms`;
  try {
    for (const mismatch of (await action(target)) ?? []) mismatches.push(mismatch);
    return mismatches.map(
      ({ place: { span }, subject, expected, actual }) =>
        `${where(span)}: ${subject}: expected ${expected}, got ${actual} ${now()}`,
    );
  } catch (error) {
    // The observer of invariants words it.
    if (error instanceof Violation) return [];
    if (!(error instanceof RequestRefused || error instanceof PointError)) throw error;
    return [`${where(place.span)}: the step was refused ${now()}: ${error.message}`];
  }
}
