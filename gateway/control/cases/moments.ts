// What some names held, scan by scan, for a case that runs against this gateway.
import { Shape } from '../../../runtime/memory/location';
import { Register } from '../../../runtime/memory/registers';
import type { Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import { Refused, type Gateway } from '../../interface/gateway';
import type { Capture, Sample } from '../../interface/taps';

/** The state at the END of a scan, or at some time before the next. It lasts until the moment that follows. */
export interface Moment {
  /** The scans that had ended since the last reset. */
  readonly scan: number;
  readonly cpuMs: number;
  /** Changes just before it were missed. */
  readonly lost: number;
  /** One from an END holds only the captured names, which come first. */
  readonly values: readonly Value[];
}

const CPU_MS: Point = {
  text: 'the clock',
  type: { kind: 'DINT' },
  shape: Shape.words,
  address: Register.nowMs,
  detail: 0,
  end: Register.nowMs + 4,
};

export class Moments {
  private readonly points: readonly Point[];
  private readonly capture: Capture | undefined;
  private ahead: Sample[] = [];
  private lastSample: Sample | undefined;
  private last: Moment | undefined;

  /** The first `captured` of the names are followed through every scan. */
  constructor(
    private readonly gateway: Gateway,
    names: readonly string[],
    captured: number,
  ) {
    this.points = [CPU_MS, ...['SD420', ...names].map((name) => gateway.point(name))];
    if (captured > 0) this.capture = gateway.taps.capture({ names: names.slice(0, captured), when: 'change' });
  }

  /** Makes the changes, and gives the moments since the last call. The last is that of the changes: no scan has seen them. */
  async after(changes: readonly (() => Promise<unknown>)[], resets = false): Promise<Moment[]> {
    const { gateway } = this;
    let read: Value[] = [];
    const look = async (): Promise<unknown> => (read = await gateway.read(this.points));
    await (changes.length > 0 ? gateway.together([...changes, look]) : look());
    this.ahead = this.ahead.concat(this.capture?.take() ?? []);
    const [cpuMs, lowBits, ...values] = read;
    // SD420 was read with the values, but has only 16 bits. At END it counts a little before the status does.
    const most = gateway.status().scan.count + 1;
    const now = { scan: most - ((most - Number(lowBits)) & 0xffff), cpuMs: Number(cpuMs), lost: 0, values };
    if (resets) this.forgetEarlierRun(most);
    else if (now.scan < (this.last?.scan ?? 0)) throw new Refused('the CPU was reset, and not by this case');
    const moments = [...this.scansUpTo(now), now];
    this.last = now;
    return moments;
  }

  close(): void {
    this.capture?.close();
  }

  private scansUpTo(now: Moment): Moment[] {
    const { last, lastSample } = this;
    const due = this.ahead.filter(({ scan }) => scan <= now.scan);
    this.ahead = this.ahead.slice(due.length);
    this.lastSample = due.at(-1) ?? lastSample;
    const moments: Moment[] = due.map(({ scan, cpuMs, lost, values }) => ({ scan, cpuMs, lost, values }));
    if (!last || !lastSample || now.scan === last.scan || due[0]?.scan === last.scan + 1 || due[0]?.lost)
      return moments;
    // A scan that undid a write has changed nothing since the END before, so it gave no sample.
    return [{ scan: last.scan + 1, cpuMs: last.cpuMs, lost: 0, values: lastSample.values }, ...moments];
  }

  private forgetEarlierRun(mostScans: number): void {
    const isEarlier = ({ scan }: Sample, at: number): boolean =>
      scan > mostScans || scan >= (this.ahead[at + 1]?.scan ?? Infinity);
    this.ahead = this.ahead.slice(this.ahead.findLastIndex(isEarlier) + 1);
    this.last = this.lastSample = undefined;
  }
}
