// Runs cases in real time, against a controller that is already running.
import { CommandError } from '../common/command-error';
import { counted, printError } from '../common/output';
import { where, type FileDiagnostics } from '../project/file-diagnostics';
import { listed } from '../project/yaml/fields';
import { prepareCase, projectKeysOf, type PreparedCase } from './case';
import type { ScenarioCase } from './file';
import { Interruption } from './interruption';
import { describeDeeds, obtainConsent } from './live/consent';
import { GatewayStation } from './live/gateway-station';
import { McStation } from './live/mc-station';
import { needsOf, type LiveTarget, type Station } from './live/station';
import { halts, modeRequestsOf } from './needs';
import type { Observe, RunningCase } from './observer';
import { NOT_CHOSEN } from './reports/text';
import { resultOf, type CaseResult } from './result';
import { runOn } from './run';

/** The keys of a case that set up a controller of its own. */
const SET_UP_KEYS = ['clock', 'files'];

export interface ChosenCase {
  readonly scenario: ScenarioCase;
  /** Those of its file. */
  readonly diagnostics: FileDiagnostics;
}

export const isUrl = (target: string): boolean => /^[a-z]+:\/\//i.test(target);

function namesAbsentPlant({ all }: FileDiagnostics): boolean {
  const errors = all.filter(({ severity }) => severity === 'error');
  return (
    errors.length > 0 && errors.every(({ message }) => /^plant\s*\..* is neither a device nor a label/i.test(message))
  );
}

/** Gives the result instead, when the case cannot run. */
function plan(station: Station, { scenario, diagnostics: ofFile }: ChosenCase): PreparedCase | CaseResult {
  const diagnostics = ofFile.fresh();
  const { place, setting } = scenario;
  const skip = (reason: string): CaseResult => resultOf(scenario, 'skipped', reason);
  if (place.has('st') || place.has('list')) return skip('it has an inline program, which cannot run live');
  const keys = [...projectKeysOf(place), ...SET_UP_KEYS.filter((key) => place.has(key))];
  if (keys.length > 0) return skip(`a running controller cannot take the case's ${listed(keys, 'and')}`);
  const prepared = prepareCase(
    place,
    { ...setting, origin: undefined, loadProject: station.loaderFor(setting) },
    diagnostics,
  );
  if (!prepared && namesAbsentPlant(diagnostics)) return skip('it names labels of a plant, and none is running there');
  if (!prepared) return resultOf(scenario, 'failed', diagnostics.formatErrors());
  for (const step of prepared.steps) {
    const [lack] = step.needs.flatMap((need) => station.lacks(need, prepared) ?? []);
    if (lack !== undefined) return skip(`${where(step.place.span)}: ${lack}`);
  }
  return prepared;
}

const endsHalted = ({ steps }: PreparedCase): boolean => halts(modeRequestsOf(steps).at(-1));

/** Whether a case that finds the CPU stopped takes charge of its mode before it checks anything, and starts it. */
function startsCpu({ steps, project }: PreparedCase): boolean {
  const first = steps.find((step) => step.checks || modeRequestsOf([step]).length > 0);
  return (project.cpu.start === 'stop' || !first?.checks) && !modeRequestsOf(steps).every(halts);
}

export class LiveRun {
  readonly interruption = new Interruption();
  /** The CPU is stopped only because a case that passed said so. */
  private mayResume = false;
  private leftIn: string | undefined;

  private constructor(
    private readonly station: Station,
    private readonly plans: ReadonlyMap<ScenarioCase, PreparedCase | CaseResult>,
  ) {}

  /** `target` is a folder or mc://HOST:PORT. Changes nothing on it, and throws unless the user consents. */
  static async open(target: string, cases: readonly ChosenCase[], isConsented: boolean): Promise<LiveRun> {
    const station = await (isUrl(target)
      ? McStation.open(
          target,
          cases.map(({ scenario }) => scenario.setting),
        )
      : GatewayStation.open(target));
    try {
      const plans = new Map(cases.map((each) => [each.scenario, plan(station, each)]));
      const ready = [...plans.values()].filter((each) => 'steps' in each);
      const rest = plans.size > ready.length ? `; ${plans.size - ready.length} cannot run there` : '';
      const runs = ['Runs', counted(ready.length, 'case') + rest] as const;
      const resumes = ready.slice(0, -1).some(endsHalted)
        ? [['Starts', 'the CPU again for the cases after one that stops it'] as const]
        : [];
      await obtainConsent(
        [...station.about, runs, ...describeDeeds(ready.flatMap(needsOf)), ...resumes],
        isConsented,
        ready.length > 0,
      );
      return new LiveRun(station, plans);
    } catch (error) {
      station.close();
      throw error;
    }
  }

  async run(scenario: ScenarioCase, observing: readonly Observe[]): Promise<CaseResult> {
    const prepared = this.plans.get(scenario) ?? resultOf(scenario, 'skipped', NOT_CHOSEN);
    if (!('steps' in prepared)) return prepared;
    if (this.interruption.hasEnded) return this.interruption.skip(scenario);
    let target: LiveTarget;
    try {
      target = await this.station.begin(scenario.name, prepared, this.interruption.signal);
    } catch (error) {
      return resultOf(scenario, 'failed', `the case could not begin: ${this.endBecause(error)}`);
    }
    let result: CaseResult;
    let unreleased: string | undefined;
    try {
      result = await this.runFromRun({ scenario, prepared, target }, observing);
    } finally {
      unreleased = await target.end().then(
        () => undefined,
        (error: unknown) => this.endBecause(error),
      );
    }
    if (this.mayResume || modeRequestsOf(prepared.steps).length > 0 || this.leftIn)
      this.leftIn = target.mode === 'run' ? undefined : target.mode;
    if (unreleased === undefined) return result;
    return {
      ...result,
      outcome: 'failed',
      message: `${result.message}\nThe release was not confirmed: ${unreleased}`.trimStart(),
    };
  }

  close(): void {
    this.station.close();
    this.interruption.close();
    if (this.leftIn)
      printError(`rungate: the CPU is left in ${this.leftIn.toUpperCase()}; the end of a test never starts it.`);
  }

  /** A case begins in RUN, as on the virtual clock: with the CPU stopped, a check that nothing moves could not fail. */
  private async runFromRun(
    running: RunningCase & { target: LiveTarget },
    observing: readonly Observe[],
  ): Promise<CaseResult> {
    const { scenario, prepared, target } = running;
    const isRunning = (): boolean => target.mode === 'run';
    const resumes = this.mayResume && !isRunning();
    this.mayResume = false;
    try {
      if (resumes) await target.setMode('run');
      if (!isRunning() && !startsCpu(prepared))
        return resultOf(
          scenario,
          'failed',
          `the case needs RUN, and has no step to start the CPU before its first check.\n${await target.trouble()}`,
        );
    } catch (error) {
      return resultOf(scenario, 'failed', `the case could not begin: ${this.endBecause(error)}`);
    }
    const result = await runOn(running, observing);
    this.mayResume = result.outcome === 'passed' && (endsHalted(prepared) || (resumes && isRunning()));
    return result;
  }

  private endBecause(error: unknown): string {
    if (!(error instanceof CommandError)) throw error;
    this.interruption.end('the target could no longer be used');
    return error.message;
  }
}
