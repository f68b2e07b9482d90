import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import type { Step } from '../case';
import type { Violation } from '../guard/guard';
import { GatewayTarget } from '../live/gateway-target';
import { PolledTarget } from '../live/polled-target';
import { pointsOf } from '../needs';
import type { CaseObserver, RunningCase } from '../observer';
import type { CaseResult } from '../result';
import type { Mismatch } from '../steps/step';
import type { Target } from '../target';
import type { CaseTrace, Failure, Finding, Row, StepRun } from '../trace/case-trace';
import { GatewayTrace, tracePolled } from '../trace/live-trace';
import { UNKNOWN, type Signal } from '../trace/signal';
import { identityOf, tracedPoints, type TracedPoint } from '../trace/traced-points';
import type { TraceSink, Tracing } from '../trace/tracing';
import { traceVirtual } from '../trace/virtual-trace';
import { Wave } from '../trace/wave';
import { VirtualTarget } from '../virtual-target';
import type { CaseDump } from './vcd-cases';

const LONGEST_STEP_TEXT = 300;

/** Who wants a case's trace. */
export interface TraceUses {
  /** Takes every change as it comes. */
  readonly dump?: (name: string, signals: readonly Signal[]) => CaseDump;
  /** Takes what a chart needs, once a case has failed. */
  readonly failed?: (result: CaseResult, trace: CaseTrace, failure: Failure) => void;
}

export class Tracer implements CaseObserver {
  private readonly traced: readonly TracedPoint[];
  private readonly values: (number | undefined)[] = [];
  private readonly waves: readonly Wave[] | undefined;
  private readonly dump: CaseDump | undefined;
  private readonly steps: Omit<StepRun, 'toUs'>[] = [];
  private tracing: Tracing | undefined;
  private last: { step: Step; mismatches: readonly Mismatch[] } | undefined;
  private seenUs = 0;

  private constructor(
    private readonly running: RunningCase,
    private readonly uses: TraceUses,
  ) {
    const { prepared, scenario } = running;
    const named = [...prepared.traced, ...prepared.steps.flatMap(({ needs }) => pointsOf(needs))];
    this.traced = tracedPoints(named, prepared.project);
    this.waves = uses.failed && this.traced.map(() => new Wave());
    this.dump = uses.dump?.(
      scenario.name,
      this.traced.map(({ signal }) => signal),
    );
  }

  static async attach(running: RunningCase, uses: TraceUses): Promise<Tracer> {
    const { target } = running;
    const tracer = new Tracer(running, uses);
    const points = tracer.traced.map(({ point }) => point);
    tracer.tracing = await follow(target, points, tracer.see.bind(tracer));
    return tracer;
  }

  beforeStep(step: Step): void {
    const { source, node, span } = step.place;
    const written = source.text.slice(node?.range?.[0], node?.range?.[1]);
    const text = written
      .replace(/\s+/g, ' ')
      .trim()
      .replace(/^\{ ?(.*?) ?\}$/, '$1')
      .slice(0, LONGEST_STEP_TEXT);
    const fromUs = this.running.target.elapsedUs;
    this.steps.push({ number: this.steps.length + 1, line: span.line, text, fromUs });
    this.last = { step, mismatches: [] };
  }

  async afterStep(step: Step, mismatches: readonly Mismatch[]): Promise<undefined> {
    this.last = { step, mismatches };
    await this.tracing?.afterStep?.();
  }

  async end(result: CaseResult): Promise<void> {
    await this.tracing?.stop();
    const { last, waves } = this;
    const { prepared } = this.running;
    const endUs = Math.max(result.elapsedUs, this.seenUs);
    this.dump?.end(endUs, result.outcome);
    if (result.outcome !== 'failed' || !last || !waves) return;
    const steps = this.steps.map((each, at, all) => ({ ...each, toUs: all[at + 1]?.fromUs ?? result.elapsedUs }));
    const violation = prepared.guard?.violation;
    const atUs = violation?.atUs ?? result.elapsedUs;
    const failure = { step: steps[steps.length - 1], atUs, isViolation: violation !== undefined };
    const rows = this.traced.map(({ point, signal }, at): Row => {
      const marks = violation ? violationOf(point, violation) : findingAbout(point, last.step, last.mismatches);
      return { signal, wave: waves[at], ...marks };
    });
    const method = this.tracing?.method ?? '';
    const trace = { method, rows, steps, stepCount: prepared.steps.length, endUs: Math.max(endUs, atUs) };
    this.uses.failed?.(result, trace, failure);
  }

  private see(atUs: number, index: number, seen: Value | undefined): void {
    // The control socket spells out a real that is not finite.
    const value = seen === undefined ? UNKNOWN : Number(seen);
    if (Object.is(value, this.values[index] ?? UNKNOWN)) return;
    this.values[index] = value;
    this.seenUs = Math.max(this.seenUs, atUs);
    this.waves?.[index].add(this.seenUs, value);
    this.dump?.change(this.seenUs, index, value);
  }
}

function follow(target: Target, points: readonly Point[], sink: TraceSink): Tracing | Promise<Tracing> | undefined {
  if (target instanceof VirtualTarget) return traceVirtual(target, points, sink);
  if (target instanceof GatewayTarget) return GatewayTrace.open(target, points, sink);
  return target instanceof PolledTarget ? tracePolled(target, points, sink) : undefined;
}

function violationOf(point: Point, { points }: Violation): Pick<Row, 'finding'> {
  const isRead = points.some((each) => identityOf(each) === identityOf(point));
  return isRead ? { finding: { subject: point.text, expected: 'the invariant to hold', actual: 'a violation' } } : {};
}

/** A mismatch names its point as the step wrote it. One about pulses or a delay belongs to the points that were timed. */
function findingAbout(
  point: Point,
  { needs }: Step,
  mismatches: readonly Mismatch[],
): Pick<Row, 'finding' | 'isCompared'> {
  const isIt = (other: Point): boolean => identityOf(other) === identityOf(point);
  const named = pointsOf(needs);
  const own = mismatches.find(({ subject }) => named.some((each) => each.text === subject && isIt(each)));
  if (own) return { finding: own, isCompared: true };
  const isTimed = pointsOf(needs.filter(({ to }) => to === 'time edges')).some(isIt);
  const finding: Finding | undefined = mismatches.find(({ subject }) => !named.some(({ text }) => text === subject));
  return isTimed ? { finding } : {};
}
