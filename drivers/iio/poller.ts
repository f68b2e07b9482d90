import type { ModuleBusSide } from '../../runtime/memory/module-image';
import { encodeWords } from '../../runtime/modules/scaling';
import { FaultLog, type BusLog } from '../bus/fault-log';
import { findDevice, IIO_DEVICES, readChannel } from './device';
import type { IioModuleSettings } from './settings';

/** Eight conversions at an ADS1115's slowest rate take about a second. */
const POLL_LIMIT_MS = 3000;
const RETRY_MS = 250;

/** Reads one module's channels over and over. A device that is missing, fails or hangs makes the module lost. */
export class IioPoller {
  /** Settles when the first poll has ended or is overdue. */
  readonly ready: Promise<void>;
  private readonly faults: FaultLog;
  private folder: string | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isStopped = false;
  private settle = (): void => {};

  constructor(
    private readonly settings: IioModuleSettings,
    private readonly bus: ModuleBusSide,
    log: BusLog,
    private readonly root = IIO_DEVICES,
  ) {
    this.faults = new FaultLog(log, `module ${settings.name}`);
    this.ready = new Promise((resolve) => (this.settle = resolve));
    void this.poll();
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
    this.settle();
  }

  private async poll(): Promise<void> {
    const start = performance.now();
    this.faults.summarise(start);
    let isOverdue = false;
    // A read cannot be cancelled, so no other starts until a hung one returns.
    this.timer = setTimeout(() => {
      isOverdue = true;
      this.lose('the IIO device does not answer');
    }, POLL_LIMIT_MS);
    const outcome = await this.read().catch((error: Error) => error);
    clearTimeout(this.timer);
    if (this.isStopped) return;
    if (outcome instanceof Error) this.lose(outcome.message);
    else if (!isOverdue) this.publish(outcome);
    const waitMs = this.bus.state === 'online' ? start + this.settings.pollUs / 1000 - performance.now() : RETRY_MS;
    this.timer = setTimeout(() => void this.poll(), Math.max(1, waitMs));
  }

  private async read(): Promise<number[]> {
    const folder = (this.folder ??= await findDevice(this.root, this.settings.device));
    const values: number[] = [];
    for (const channel of this.settings.channels) values.push(await readChannel(folder, channel));
    return values;
  }

  private publish(values: readonly number[]): void {
    this.bus.beginPoll();
    values.forEach((value, run) => this.bus.setInputs(run, encodeWords('float32', value)));
    this.bus.publish();
    this.bus.setState('online');
    this.faults.recovered('online again');
    this.settle();
  }

  private lose(reason: string): void {
    this.folder = undefined;
    this.bus.setState('lost');
    this.faults.fault(reason, performance.now());
    this.settle();
  }
}
