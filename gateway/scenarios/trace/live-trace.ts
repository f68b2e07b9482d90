import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import { CommandError } from '../../common/command-error';
import { SampleStream } from '../../control/sample-stream';
import type { Sample } from '../../interface/taps';
import type { GatewayTarget } from '../live/gateway-target';
import type { PolledTarget } from '../live/polled-target';
import { identityOf } from './traced-points';
import type { TraceSink, Tracing } from './tracing';

const CAPTURED = 'The gateway took these values at the END of each scan, so a pulse between two scans does not show.';
const POLLED = 'These are the values that the case read over MC protocol. Between two reads, a value is taken to hold.';
const MOST_WAITING = 1000;

/** Adds no request of its own, which would slow the polls of the case. */
export function tracePolled(target: PolledTarget, points: readonly Point[], sink: TraceSink): Tracing {
  const indexes = new Map(points.map((point, index) => [identityOf(point), index]));
  let last = new Set<number>();
  target.onValues = (read, values) => {
    const { elapsedUs } = target;
    const seen = read.map((point) => indexes.get(identityOf(point)) ?? -1);
    for (const index of last) if (!seen.includes(index)) sink(elapsedUs, index, undefined);
    seen.forEach((index, at) => index >= 0 && sink(elapsedUs, index, values[at]));
    last = new Set(seen.filter((index) => index >= 0));
  };
  return { method: POLLED, stop: () => (target.onValues = undefined) };
}

/** A capture in the gateway. Trouble with it shows in the report, and never fails the case. */
export class GatewayTrace implements Tracing {
  method = CAPTURED;
  private stream: SampleStream | undefined;
  /** The indexes of the points that a capture can hold. */
  private readonly columns: readonly number[];
  private values: readonly Value[] = [];
  /** A time on the CPU's counter, which a reset sets back, and the same time in the case. */
  private anchor: { readonly cpuMs: number; readonly atUs: number } | undefined;
  /** The samples since a reset that the target has not yet counted in. */
  private waiting: Sample[] = [];
  private lastUs = 0;
  private isScanning = true;

  private constructor(
    private readonly target: GatewayTarget,
    points: readonly Point[],
    private readonly sink: TraceSink,
  ) {
    this.columns = points.flatMap(({ windowed }, index) => (windowed ? [] : index));
  }

  static async open(target: GatewayTarget, points: readonly Point[], sink: TraceSink): Promise<GatewayTrace> {
    const trace = new GatewayTrace(target, points, sink);
    const names = trace.columns.map((index) => target.nameOf(points[index]));
    const samples = { take: trace.take.bind(trace), fail: trace.fail.bind(trace) };
    try {
      if (names.length > 0)
        trace.stream = await SampleStream.open(target.client.project, { names, when: 'change' }, samples);
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      trace.fail(error);
    }
    return trace;
  }

  /** Outside RUN nothing is captured, and the last values would show outputs on that are not. */
  async afterStep(): Promise<void> {
    const { mode, elapsedUs } = this.target;
    if (this.isScanning === (mode === 'run')) return;
    this.isScanning = mode === 'run';
    await this.stream?.flush();
    this.show(elapsedUs, this.isScanning ? this.values : []);
  }

  async stop(): Promise<void> {
    await this.stream?.flush();
    this.stream?.close();
    this.catchUp();
  }

  private take(samples: readonly Sample[]): void {
    for (const sample of samples) {
      if (this.waiting.length > 0 || (this.anchor && sample.scan === 1)) this.waiting.push(sample);
      else this.pass(sample);
    }
    const { anchor, target, waiting } = this;
    if (anchor && (target.elapsedUsAt(anchor.cpuMs) !== anchor.atUs || waiting.length > MOST_WAITING)) this.catchUp();
  }

  private catchUp(): void {
    if (this.waiting.length > 0) this.anchor = undefined;
    for (const sample of this.waiting.splice(0)) this.pass(sample);
  }

  private pass({ cpuMs, lost, values }: Sample): void {
    this.anchor ??= { cpuMs, atUs: this.target.elapsedUsAt(cpuMs) };
    if (lost > 0) this.show(this.lastUs + 1000, []);
    this.values = values;
    this.show(this.anchor.atUs + ((cpuMs - this.anchor.cpuMs) | 0) * 1000, values);
  }

  private fail({ message }: Error): void {
    this.method = `${CAPTURED} The capture failed: ${message}`;
    this.values = [];
    this.show(Math.max(this.lastUs, this.target.elapsedUs), []);
  }

  private show(atUs: number, values: readonly Value[]): void {
    this.lastUs = atUs;
    this.columns.forEach((index, column) => this.sink(atUs, index, values[column]));
  }
}
