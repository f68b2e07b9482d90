import type { McClient } from '../mc/client';
import { faultOf, PeerFault } from './fault';
import type { CyclicJob } from './peer';

/** The pause after a failure starts at `firstMs`, and doubles up to `mostMs`. */
export const BACK_OFF = { firstMs: 50, mostMs: 1000 } as const;
/** The pause starts afresh only after this long without a failure, so a peer that comes and goes is not hammered. */
const STEADY_MS = 2000;
const UNDECIDED_MS = 25;

export interface CycleListener {
  /** With no fault, every job's last run succeeded. */
  verdict(fault: PeerFault | undefined): void;
  /** With no round trip, the run failed. */
  ran(roundTripUs: number | undefined): void;
}

interface Slot {
  readonly job: CyclicJob;
  dueMs: number;
  pauseMs: number;
  /** When the pause after the latest failure ended. */
  retryMs: number;
  last: PeerFault | 'done' | undefined;
}

/** Runs a peer's cyclic jobs one at a time, the one that is longest due first. */
export class Cycle {
  private slots: Slot[] = [];
  private readonly spare: Slot;
  private pause: NodeJS.Timeout | undefined;
  private readonly limit: NodeJS.Timeout;
  private running: object | undefined;
  private isClosed = false;

  /** `whenIdle` runs while there is no other job. */
  constructor(
    private readonly client: McClient,
    lossMs: number,
    whenIdle: CyclicJob,
    private readonly listener: CycleListener,
  ) {
    this.spare = slotOf(whenIdle);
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
    const slot = slotOf(job);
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

  private get active(): readonly Slot[] {
    return this.slots.length > 0 ? this.slots : [this.spare];
  }

  private plan(): void {
    if (this.running || this.isClosed) return;
    clearTimeout(this.pause);
    const next = this.active.reduce((first, slot) => (slot.dueMs < first.dueMs ? slot : first));
    this.pause = setTimeout(() => void this.run(next), Math.max(1, Math.round(next.dueMs - performance.now())));
  }

  private async run(slot: Slot): Promise<void> {
    const startMs = performance.now();
    this.running = {};
    this.limit.refresh();
    let result: Slot['last'];
    try {
      result = (await slot.job.run(this.client)) === 'undecided' ? undefined : 'done';
    } catch (error) {
      result = faultOf(error);
    }
    slot.last = result ?? slot.last;
    this.running = undefined;
    if (this.isClosed) return;
    const endMs = performance.now();
    if (result instanceof PeerFault) {
      if (startMs - slot.retryMs > STEADY_MS) slot.pauseMs = BACK_OFF.firstMs;
      slot.retryMs = slot.dueMs = endMs + slot.pauseMs;
      slot.pauseMs = Math.min(slot.pauseMs * 2, BACK_OFF.mostMs);
      this.listener.ran(undefined);
    } else {
      slot.dueMs = startMs + (result ? slot.job.everyMs : Math.min(slot.job.everyMs, UNDECIDED_MS));
      this.listener.ran(Math.round((endMs - startMs) * 1000));
    }
    this.judge();
    this.plan();
  }

  private judge(): void {
    const results = this.active.map(({ last }) => last);
    const faults = results.filter((last) => last instanceof PeerFault);
    if (faults.length > 0) this.listener.verdict(faults.find(({ state }) => state !== 'refusing') ?? faults[0]);
    else if (!results.includes(undefined)) this.listener.verdict(undefined);
  }
}

function slotOf(job: CyclicJob): Slot {
  return { job, dueMs: 0, retryMs: 0, pauseMs: BACK_OFF.firstMs, last: undefined };
}
