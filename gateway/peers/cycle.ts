import type { CyclicJob } from '../interface/peer';
import type { McClient } from '../mc/client';
import { faultOf, PeerFault } from './fault';
import { Probe } from './probe';

/** The pause after a failure starts at `firstMs`, and doubles up to `mostMs`. */
const BACK_OFF = { firstMs: 50, mostMs: 1000 } as const;
/** The pause starts afresh only after this long without a failure, so a peer that comes and goes is not hammered. */
const STEADY_MS = 2000;
const UNDECIDED_MS = 25;
const PROBES_IN_LOSS_TIME = 4;

export interface CycleListener {
  /** With no fault, every job's last run succeeded. */
  verdict(fault: PeerFault | undefined): void;
  /** With no round trip, the run failed. `isTypical` is false for a probe among other jobs. */
  ran(roundTripUs: number | undefined, isTypical: boolean): void;
}

class Slot {
  dueMs = 0;
  last: PeerFault | 'done' | undefined;
  private pauseMs: number = BACK_OFF.firstMs;
  private retryMs = 0;

  constructor(readonly job: CyclicJob) {}

  fail(fault: PeerFault, startMs: number): void {
    if (startMs - this.retryMs > STEADY_MS) this.pauseMs = BACK_OFF.firstMs;
    this.last = fault;
    this.retryMs = this.dueMs = performance.now() + Math.max(this.pauseMs, fault.pauseMs);
    this.pauseMs = Math.min(this.pauseMs * 2, BACK_OFF.mostMs);
  }
}

/** Runs a peer's cyclic jobs one at a time, the one that is longest due first, while a probe shows that it scans. */
export class Cycle {
  private slots: Slot[];
  private readonly probe: Slot;
  private pause: NodeJS.Timeout | undefined;
  private readonly limit: NodeJS.Timeout;
  private running: object | undefined;
  private isClosed = false;

  constructor(
    private readonly client: McClient,
    lossMs: number,
    private readonly listener: CycleListener,
  ) {
    this.probe = new Slot(new Probe(lossMs / PROBES_IN_LOSS_TIME));
    this.slots = [this.probe];
    this.limit = setTimeout(() => {
      const { running } = this;
      // After a pause of this thread, the reply may be here already.
      if (running) setImmediate(() => running === this.running && client.hangUp(`no reply within ${lossMs / 1000} s`));
    }, lossMs);
    this.plan();
  }

  get jobs(): CyclicJob[] {
    return this.slots.map(({ job }) => job);
  }

  add(job: CyclicJob): () => void {
    const slot = new Slot(job);
    this.slots.push(slot);
    this.plan();
    return () => {
      this.slots = this.slots.filter((each) => each !== slot);
      this.plan();
    };
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.pause);
    clearTimeout(this.limit);
  }

  private plan(): void {
    if (this.running || this.isClosed) return;
    clearTimeout(this.pause);
    const { probe, slots } = this;
    const next =
      probe.last === 'done' ? slots.reduce((first, slot) => (slot.dueMs < first.dueMs ? slot : first)) : probe;
    this.pause = setTimeout(() => void this.run(next), Math.max(1, Math.round(next.dueMs - performance.now())));
  }

  private async run(slot: Slot): Promise<void> {
    const startMs = performance.now();
    const isTypical = slot !== this.probe || this.slots.length === 1;
    this.running = {};
    this.limit.refresh();
    const result = await slot.job.run(this.client).catch(faultOf);
    this.running = undefined;
    if (this.isClosed) return;
    if (result instanceof PeerFault) {
      this.fail(slot, result, startMs);
      this.listener.ran(undefined, true);
    } else {
      if (result !== 'undecided') slot.last = 'done';
      slot.dueMs = startMs + (result === 'undecided' ? Math.min(slot.job.everyMs, UNDECIDED_MS) : slot.job.everyMs);
      this.listener.ran(Math.round((performance.now() - startMs) * 1000), isTypical);
    }
    this.judge();
    this.plan();
  }

  /** After a loss, the probe must succeed before any job runs, and each job before the peer is online. */
  private fail(slot: Slot, fault: PeerFault, startMs: number): void {
    if (slot !== this.probe && (fault.state === 'refusing' || fault.state === 'wrong'))
      return slot.fail(fault, startMs);
    for (const each of this.slots) {
      each.last = undefined;
      each.dueMs = 0;
    }
    this.probe.fail(fault, startMs);
  }

  private judge(): void {
    if (this.slots.every(({ last }) => last === 'done')) return this.listener.verdict(undefined);
    const faults = this.slots.map(({ last }) => last).filter((last) => last instanceof PeerFault);
    if (faults.length > 0) this.listener.verdict(faults.find(({ state }) => state !== 'refusing') ?? faults[0]);
  }
}
