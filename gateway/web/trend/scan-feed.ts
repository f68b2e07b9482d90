// One capture, whose names can be changed without missing a scan, as a series with its gaps marked.
import { Refused, type Gateway } from '../../interface/gateway';
import type { Capture, Sample } from '../../interface/taps';
import type { GapCause } from './types';

/** On in the first scan after a STOP or a reset. */
const FIRST_SCAN = 'SM402';
/** It changes every 5 ms, which shows that the CPU still scans while the values rest. */
const HEARTBEAT = 'SM409';
const HEARTBEAT_US = 5000;
const CLOCK_STEP_MS = 2000;

export interface FedScan {
  readonly time: number;
  readonly scan: number;
  readonly gap: GapCause | undefined;
  /** By the column that `columns` gives for a name. */
  readonly values: Sample['values'];
  readonly columns: ReadonlyMap<string, number>;
}

interface Open {
  readonly capture: Capture;
  readonly columns: ReadonlyMap<string, number>;
}

export class ScanFeed {
  private current: Open | undefined;
  /** It takes over with its first sample. Until then the feed holds two captures. */
  private next: Open | undefined;
  private taken: FedScan[] = [];
  private last: { time: number; scan: number; cpuMs: number } | undefined;
  private owedGap: GapCause | undefined;

  constructor(private readonly gateway: Pick<Gateway, 'project' | 'taps'>) {}

  /** Throws `Refused` if no capture is free. */
  follow(names: readonly string[]): void {
    this.collect();
    this.next?.capture.close();
    this.next = undefined;
    try {
      this.next = this.open(names);
    } catch (error) {
      if (!(error instanceof Refused) || !this.current) throw error;
      this.dropCurrent();
      this.next = this.open(names);
    }
  }

  /** False once a reload has ended the capture. */
  get isOpen(): boolean {
    return (this.current ?? this.next) !== undefined;
  }

  /** The feed's time, which is ahead of the system's after that was set back. */
  get now(): number {
    return Math.max(Date.now(), this.last?.time ?? 0);
  }

  take(): FedScan[] {
    this.collect();
    const { taken } = this;
    this.taken = [];
    return taken;
  }

  close(): void {
    this.dropCurrent();
    this.next?.capture.close();
    this.next = undefined;
    this.taken = [];
  }

  private open(names: readonly string[]): Open {
    const when = this.gateway.project.cpu.scanUs < HEARTBEAT_US ? 'change' : 'scan';
    const own = [FIRST_SCAN, HEARTBEAT];
    return {
      capture: this.gateway.taps.capture({ names: [...own, ...names], when }),
      columns: new Map(names.map((name, at) => [name, own.length + at])),
    };
  }

  private dropCurrent(): void {
    this.current?.capture.close();
    this.current = undefined;
    this.owedGap = 'lost';
  }

  private collect(): void {
    const { current, next } = this;
    // The newer is read first, so that the older has every scan before the newer's first.
    const newer = next && samplesOf(next);
    const older = current && samplesOf(current);
    if (next && !newer) this.next = undefined;
    const first = newer?.[0];
    if (current && older) {
      const isBefore = ({ cpuMs, scan }: Sample): boolean =>
        !first || (cpuMs === first.cpuMs ? scan < first.scan : ((cpuMs - first.cpuMs) | 0) < 0);
      for (const sample of older.filter(isBefore)) this.add(sample, current);
    } else if (current) this.dropCurrent();
    if (!next || !first) return;
    this.current?.capture.close();
    [this.current, this.next] = [next, undefined];
    for (const sample of newer) this.add(sample, next);
  }

  /** Between gaps the CPU's own counter keeps the time, since the system's clock may step. */
  private add(sample: Sample, { columns }: Open): void {
    const { last } = this;
    const { scan, cpuMs, values } = sample;
    const elapsed = last ? (cpuMs - last.cpuMs) | 0 : 0;
    const counted = last ? last.time + elapsed : sample.time;
    const gap = this.gapBefore(sample, elapsed) ?? (sample.time - counted > CLOCK_STEP_MS ? 'clock' : undefined);
    const time = gap === 'stop' || gap === 'clock' ? Math.max(sample.time, (last?.time ?? 0) + 1) : counted;
    this.last = { time, scan, cpuMs };
    this.owedGap = undefined;
    this.taken.push({ time, scan, gap, values, columns });
  }

  private gapBefore({ values, lost, scan }: Sample, elapsedMs: number): GapCause | undefined {
    if (!this.last) return 'start';
    if (values[0] === 1 || scan < this.last.scan || elapsedMs < 0) return 'stop';
    if (lost > 0 || this.owedGap) return 'lost';
    // No scan takes so long, so this was a PAUSE.
    const { scanUs, watchdogUs } = this.gateway.project.cpu;
    return elapsedMs * 1000 > scanUs + watchdogUs + HEARTBEAT_US ? 'stop' : undefined;
  }
}

/** Nothing, with the capture closed, if a reload took one of its names away. */
function samplesOf({ capture }: Open): Sample[] | undefined {
  try {
    return capture.take();
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    capture.close();
    return undefined;
  }
}
