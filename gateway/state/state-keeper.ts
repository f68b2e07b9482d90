import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SharedState } from '../../runtime/scan/shared-state';
import type { Resumption } from '../../runtime/scan/snapshots';
import { StatusBlock, Word } from '../../runtime/scan/status';
import { within } from '../common/deadline';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import { decodeHistory, ErrorHistory, HISTORY_NAME } from './error-history';
import { LatchStore } from './latch-store';
import { RaisedErrors } from './raised-errors';
import { bootId, decideStart, RunRecordFile, type RunRecord } from './run-record';
import { SnapshotReader } from './snapshot-reader';
import { StateFile } from './state-file';
import { Saver, StorageAlarm } from './storage-alarm';

const LOOK_MS = 50;
const ANSWER_MS = 2;
/** How long a start, a change of mode or a shutdown waits for the disk. */
const PATIENCE_MS = 3000;
/** Snapshots are this part of `cpu.snapshot` apart. The rest is for the disk. */
const PACE = 0.75;
const MOST_NAMES = 10;

/** Everything that one run of the gateway leaves for the next. */
export class StateKeeper {
  readonly resumption: Resumption;
  readonly history: ErrorHistory;
  readonly alarm: StorageAlarm;
  private readonly cpu: StatusBlock;
  readonly reader: SnapshotReader;
  private readonly latches: LatchStore;
  private readonly raised: RaisedErrors;
  private readonly historySaver: Saver<string>;
  private readonly recordSaver: Saver<RunRecord>;
  private record: RunRecord;
  private timer: NodeJS.Timeout | undefined;
  /** Set once the gateway has begun to run. */
  private saving: Promise<void> | undefined;
  private readonly closing = new AbortController();

  /** Reads the state folder, and puts the latched values into memory. `project` follows online changes. */
  constructor(
    private readonly project: () => Project,
    shared: SharedState,
    stateDir: string,
    private readonly log: Log,
  ) {
    const { cpu, plan, compiled } = project();
    const troubles: string[] = [];
    const warn = (message: string): void => void troubles.push(message);
    this.cpu = new StatusBlock(shared.status);
    this.reader = new SnapshotReader(shared);
    this.alarm = new StorageAlarm(stateDir, (message) => this.showAlarm(message));

    const historyFile = new StateFile(join(stateDir, HISTORY_NAME));
    this.history = new ErrorHistory(historyFile.load(decodeHistory, warn) ?? []);
    this.historySaver = new Saver(this.alarm, (text) => historyFile.replace(text));
    this.raised = new RaisedErrors(this.cpu.errors, this.history);

    this.latches = new LatchStore(stateDir, warn);
    const absent = this.reader.restore(compiled, this.latches.saved);
    const names = absent.slice(0, MOST_NAMES).join(', ') + (absent.length > MOST_NAMES ? ' and more' : '');
    if (names) log.info(`stored values that this project has no place for are kept for later: ${names}`);

    const realOutputs = !shared.plan.simulated && plan.outputs.length + plan.modules.length > 0;
    const recordFile = new RunRecordFile(stateDir);
    const [last, boot] = [recordFile.load(realOutputs, warn), bootId()];
    const start = decideStart(cpu, last, boot);
    if (last?.running && last.boot === boot) warn('the last gateway did not end in order: it failed or was killed');
    this.record = { boot, running: true, realOutputs, held: start === 'crash', mode: start === 'run' ? 'run' : 'stop' };
    this.recordSaver = new Saver(this.alarm, (record) => recordFile.save(record));
    this.resumption = { start, link: this.reader.link };

    for (const message of troubles) {
      log.warn(message);
      this.history.add({ code: null, message });
    }
  }

  /** Once the scan thread is set up. The first scan must wait for this, or a crash in it would go unnoticed. */
  async start(died: (error: unknown) => void): Promise<void> {
    this.saving = this.keepSnapshots().catch(died);
    this.timer = setInterval(() => this.look(), LOOK_MS);
    await this.saveMode();
  }

  async saveMode(): Promise<void> {
    if (this.saving && !this.closing.signal.aborted) await within(PATIENCE_MS, this.recordSaver.save(this.noteMode()));
  }

  /** Before the shutdown trips the CPU, which is no error of the program. */
  close(): void {
    clearInterval(this.timer);
    this.closing.abort();
    this.raised.look(this.project(), false);
  }

  /** Once the scan thread has ended. After a `failure`, the next start counts this run as a crash. */
  async stop(failure: string | undefined): Promise<void> {
    if (failure !== undefined) this.history.add({ code: null, message: `the gateway failed: ${failure}` });
    const writes = [this.historySaver.save(this.history.toStore(true))];
    if (this.saving) {
      writes.push(this.recordSaver.save({ ...this.noteMode(), running: failure !== undefined }));
      writes.push(this.saving.then(async () => void (await this.saveSnapshot())));
    }
    if (!(await within(PATIENCE_MS, Promise.all(writes))))
      this.log.error('the disk did not take the last state in time');
  }

  private look(): void {
    this.raised.look(this.project(), true);
    void this.historySaver.save(this.history.toStore(false));
    void this.recordSaver.save(this.noteMode());
  }

  private noteMode(): RunRecord {
    const { words } = this.cpu;
    const held = this.record.held && Atomics.load(words, Word.hasRun) === 0;
    const mode = Atomics.load(words, Word.wantsRun) === 0 ? 'stop' : 'run';
    return (this.record = { ...this.record, held, mode });
  }

  private async keepSnapshots(): Promise<void> {
    const { signal } = this.closing;
    const pause = (ms: number): Promise<void> => sleep(Math.max(ms, 1), undefined, { signal }).catch(() => {});
    while (!signal.aborted) {
      const next = performance.now() + (PACE * this.project().cpu.snapshotUs) / 1000;
      this.reader.ask();
      do await pause(ANSWER_MS);
      while (!this.reader.isReady && !signal.aborted);
      // From here on the scan thread may be taking its last snapshot, unasked.
      if (signal.aborted) return;
      if (await this.saveSnapshot()) await pause(next - performance.now());
    }
  }

  /** False when there was none to save. */
  private async saveSnapshot(): Promise<boolean> {
    const pieces = this.reader.collect(this.project().compiled);
    if (pieces) await this.alarm.attempt(this.latches, () => this.latches.save(pieces));
    return pieces !== undefined;
  }

  private showAlarm(message: string | undefined): void {
    this.reader.showAlarm(message !== undefined);
    if (message === undefined) return this.log.info('state is being saved again');
    this.log.error(`${message}. Control goes on, but latched values will not survive a restart.`);
    this.history.add({ code: null, message });
  }
}
