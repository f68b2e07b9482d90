import type { CompiledProject } from '../compiler/compiled';
import { Recorder } from '../recording/recorder';
import { Controller, type ControllerOptions } from './controller';
import { STAMP_MASK, usBetween, type Clock } from './ports';
import { RequestServer } from './request-server';
import { SequenceLock } from './sequence-lock';
import type { SharedState } from './shared-state';
import { SnapshotTaker, type SnapshotLink } from './snapshots';
import { NONE, Word, type StatusBlock } from './status';

export type ScanOptions = Omit<ControllerOptions, 'refuelUs'> & { readonly link?: SnapshotLink };

const LEAST_PATIENCE_MS = 100;

/** The scan thread's loop is `while (running) { scan.step(); scan.sleep(); }`, then `scan.shutDown()`. */
export class ScanSide {
  private readonly controller: Controller;
  private readonly status: StatusBlock;
  private readonly requests: RequestServer;
  private readonly lock: SequenceLock;
  private readonly snapshots: SnapshotTaker | undefined;
  private readonly recorder: Recorder | undefined;
  /** The controller's count when the last step began. */
  private cutsShort = 0;
  private readonly clock: Clock;
  private readonly isFree: boolean;
  private readonly patienceMs: number;
  /** The count of deadlines that have been met or skipped. */
  private deadlines: number;
  private silentSince = NONE;
  private silentSpells = 0;

  /** Powers on, with the outputs safe. */
  constructor(shared: SharedState, compiled: CompiledProject, options: ScanOptions) {
    this.controller = new Controller(shared, compiled, options);
    this.status = this.controller.status;
    this.requests = new RequestServer(shared.mailbox, this.controller, shared.cpu.latch);
    this.lock = new SequenceLock(shared.mailbox);
    this.snapshots = options.link && new SnapshotTaker(options.link, shared, this.controller);
    this.recorder = shared.recording && new Recorder(shared.recording, shared, this.controller, options.clock);
    this.clock = options.clock;
    this.isFree = shared.cpu.scanUs === 0;
    this.patienceMs = Math.max(LEAST_PATIENCE_MS, Math.ceil((shared.cpu.scanUs + shared.cpu.watchdogUs) / 2000));
    this.deadlines = this.status.words[Word.deadlines];
  }

  /** Serves waiting requests and interrupts, then runs a cycle if the tick has called for one or the scan is free. */
  step(): void {
    this.lock.open();
    this.work();
    this.recorder?.serve();
    this.lock.close();
  }

  private work(): void {
    const { controller, status } = this;
    Atomics.store(status.words, Word.doorbell, 0);
    this.cutsShort = controller.cutsShort;
    controller.modes.noticeTrip();
    this.requests.serve();
    this.snapshots?.serve();
    controller.idle();
    const isDue = Atomics.load(status.words, Word.deadlines) !== this.deadlines;
    if (!isDue) this.watchTick();
    if (!isDue && !this.runsFreely) return;
    const dueAt = Atomics.load(status.words, Word.dueAt);
    if (dueAt !== NONE && !this.isFree) status.scanLateness.record(usBetween(dueAt, this.clock.now()));
    controller.cycle();
    // Deadlines that passed meanwhile are skipped, so a scan that overruns still sleeps.
    const deadlines = Atomics.load(status.words, Word.deadlines);
    Atomics.store(status.words, Word.dueAt, NONE);
    const missed = (deadlines - this.deadlines - 1) & STAMP_MASK;
    if (!this.isFree && missed > 0 && controller.isScanning) status.countOverruns(missed);
    if (deadlines !== this.deadlines) this.silentSince = NONE;
    this.deadlines = deadlines;
  }

  /** Waits for `StatusBlock.wakeScan`, which the tick and requests call. A free scan in RUN does not wait. */
  sleep(): void {
    if (!this.runsFreely) this.status.sleepUntilWoken(this.patienceMs);
  }

  /** Between steps. See `Controller.replace`. */
  replace(compiled: CompiledProject): boolean {
    this.lock.open();
    const isIn = this.controller.replace(compiled);
    this.lock.close();
    return isIn;
  }

  /** Goes to STOP, which makes the outputs safe, and takes a last snapshot unless that would hold half a scan. */
  shutDown(): void {
    this.lock.open();
    this.controller.modes.shutDown();
    if (this.controller.cutsShort === this.cutsShort) this.snapshots?.take();
  }

  // With no tick the outputs would freeze. It takes two spells, since one may be a pause of the whole process.
  private watchTick(): void {
    const now = this.clock.now();
    if (this.silentSince === NONE) this.silentSpells = 0;
    else if (usBetween(this.silentSince, now) < this.patienceMs * 1000) return;
    else if (++this.silentSpells >= 2 && this.status.isDriving()) this.status.trip();
    this.silentSince = now;
  }

  private get runsFreely(): boolean {
    return this.isFree && this.controller.isScanning;
  }
}
