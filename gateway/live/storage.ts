import { once } from 'node:events';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { DiskFolder } from '../../drivers/storage/disk-folder';
import type { ProgramJob } from '../../drivers/storage/storage';
import type { CompiledProject } from '../../runtime/compiler/compiled';
import { USING_STORAGE } from '../../runtime/instructions/surroundings';
import { Exchange } from '../../runtime/surroundings/exchange';
import type { SurroundingsPlan } from '../../runtime/surroundings/plan';
import { within } from '../common/deadline';
import type { Log } from '../common/log';
import type { Project } from '../project/project';
import { planSurroundings, usesAny } from '../surroundings/plan';
import type { StorageMessage, StorageThreadData } from '../surroundings/storage-thread';

const LAST_WRITES_MS = 3000;

/** Serves the scan's file jobs from the state folder. Only a project that needs it pays for the thread. */
export class LiveStorage {
  readonly plan: SurroundingsPlan;
  private readonly exchange: Exchange;
  private readonly ending = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  private exited: Promise<unknown> | undefined;
  private launch: (() => Promise<void>) | undefined;

  constructor(
    private readonly project: Project,
    private readonly stateDir: string,
    private readonly log: Log,
  ) {
    this.plan = planSurroundings(project, new DiskFolder(stateDir), (text) => log.warn(text), true);
    this.exchange = new Exchange(this.plan.exchange);
  }

  start(serve: (job: ProgramJob) => Promise<boolean>, died: (error: Error) => void): Promise<void> {
    this.launch = () => this.startThread(serve, died).catch(died);
    return this.follow(this.project.compiled);
  }

  /** Starts the thread, if these programs are the first to need it. They must wait for it, or they would find no file. */
  async follow(compiled: CompiledProject): Promise<void> {
    if (!this.exited && (this.plan.trace || usesAny(compiled, USING_STORAGE))) await this.launch?.();
  }

  private async startThread(serve: (job: ProgramJob) => Promise<boolean>, died: (error: Error) => void): Promise<void> {
    const { plan, stateDir, ending } = this;
    const workerData: StorageThreadData = { plan, stateDir, ending };
    const worker = new Worker(join(__dirname, '../surroundings/storage-thread.js'), { name: 'storage', workerData });
    this.exited = new Promise((resolve) => worker.once('exit', resolve));
    worker.on('error', (cause) => died(new Error(`the storage thread died: ${cause.message}`, { cause })));
    worker.on('message', ({ trouble, job }: StorageMessage) => {
      if (trouble !== undefined) this.log.error(trouble);
      if (job) void serve(job).then((succeeded) => this.exchange.answer(succeeded));
    });
    await once(worker, 'message');
  }

  /** Call it once the scan has ended, so that what the last scan asked for is still written. */
  async stop(): Promise<void> {
    Atomics.store(this.ending, 0, 1);
    this.exchange.ring();
    if (this.exited) await within(LAST_WRITES_MS, this.exited);
  }
}
