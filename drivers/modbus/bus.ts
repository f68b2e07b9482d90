import { setTimeout as sleep } from 'node:timers/promises';
import type { ModuleImage } from '../../runtime/memory/module-image';
import type { StatusBlock } from '../../runtime/scan/status';
import { Backoff } from '../bus/backoff';
import { FaultLog, type BusLog } from '../bus/fault-log';
import { reasonOf } from '../errors';
import type { Backend } from './backend';
import { Master } from './master';
import { Poller } from './poller';
import { NEVER_SILENT, type Request } from './protocol';
import type { BusSettings, ModbusModuleSettings } from './settings';

/** How often an idle bus looks for changed outputs and due polls. */
const IDLE_MS = 2;
const LINK_DOWN_IDLE_MS = 20;
/** The part of a bus's time that lost modules may take from those that answer. */
const LOST_SHARE = 0.1;
const SHUTDOWN_MS = 2000;
/** A request that is out, RTU's quiet period after it, and the write itself. */
const SHUTDOWN_TIMEOUTS = 3;
/** What a turn of the loop may take beyond its timeouts. A serial port can take half a minute to close. */
const STALL_MS = { open: 2000, closed: 60_000 };
/** The wait for a silent line, the request, and a second wait for a reply that was in doubt. */
const TURN_TIMEOUTS = 4;
/** The longest request and the longest reply. */
const TURN_BITS = 2 * 256 * 12;

export interface BusModule {
  readonly settings: ModbusModuleSettings;
  readonly image: ModuleImage;
}

/** Shares one link among its modules, and opens it again when it fails. */
export class Bus {
  readonly pollers: readonly Poller[];
  private readonly master: Master;
  private readonly faults: FaultLog;
  private readonly reopen = new Backoff();
  private readonly running: Promise<void>;
  private turn = 0;
  private turnedAt = performance.now();
  /** Lost modules are not asked before this. */
  private lostRestUntil = 0;
  private stopRequested = false;
  private stopping = false;
  private closed = false;

  constructor(
    private readonly settings: BusSettings,
    backend: Backend,
    modules: readonly BusModule[],
    private readonly cpu: StatusBlock,
    log: BusLog,
  ) {
    this.master = new Master(backend, settings.timeoutUs / 1000);
    this.faults = new FaultLog(log, `bus ${settings.name}`);
    this.pollers = modules.map((module) => new Poller(module.settings, module.image, settings.retries, log));
    this.running = this.run();
  }

  /** Whether the loop has been away for longer than any module or cable can keep it. */
  get isStalled(): boolean {
    const { settings } = this;
    const wireMs = settings.type === 'modbus-rtu' ? (1000 * TURN_BITS) / settings.baud : 0;
    const turnMs = (TURN_TIMEOUTS * settings.timeoutUs) / 1000 + wireMs;
    return performance.now() - this.turnedAt > turnMs + STALL_MS[this.master.isOpen ? 'open' : 'closed'];
  }

  /** Writes the safe values, whatever the CPU is doing, and closes the link. */
  async stop(): Promise<void> {
    this.stopRequested = true;
    const limitMs = SHUTDOWN_MS + (SHUTDOWN_TIMEOUTS * this.settings.timeoutUs) / 1000;
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.running, new Promise((resolve) => (timer = setTimeout(resolve, limitMs)))]);
    this.closed = true;
    // A serial driver can take half a minute to close a port that does not drain.
    await Promise.race([this.master.close(), sleep(SHUTDOWN_MS / 4, undefined, { ref: false })]);
    clearTimeout(timer);
  }

  private async run(): Promise<void> {
    while (!this.closed && !this.pollers.every((poller) => poller.isFinished)) {
      this.turnedAt = performance.now();
      try {
        this.followCpu();
        await (this.master.isOpen ? this.serve() : this.connect());
      } catch (error) {
        const reason = reasonOf(error);
        this.faults.fault(reason, performance.now());
        for (const poller of this.pollers) poller.cutOff(reason);
        await sleep(IDLE_MS);
      }
    }
  }

  /** Only between requests: a poller's batch must not change while a part of it is out. */
  private followCpu(): void {
    if (this.stopRequested && !this.stopping) {
      this.stopping = true;
      this.reopen.reset();
      for (const poller of this.pollers) poller.beginShutdown();
    }
    const driving = !this.stopping && this.cpu.isDriving();
    const now = performance.now();
    this.faults.summarise(now);
    for (const poller of this.pollers) poller.follow(driving, now);
  }

  private async connect(): Promise<void> {
    if (performance.now() < this.reopen.until) return sleep(LINK_DOWN_IDLE_MS);
    // An attempt counts as failed until a module answers, or a server that hangs up at once would be hammered.
    this.reopen.failed(performance.now());
    await this.master.open();
    this.faults.recovered('connected');
    for (const poller of this.pollers) poller.startOver();
  }

  private async serve(): Promise<void> {
    const isClear = await this.master.clear();
    if (!this.master.isOpen) return;
    this.followCpu();
    const askedAt = performance.now();
    // A round of turns with nothing to read frees the writes that it held back.
    const next = this.pick(askedAt) ?? this.pick(askedAt);
    if (!next) return sleep(IDLE_MS);

    const [poller, request] = next;
    const outcome = isClear ? await this.master.ask(request) : NEVER_SILENT;
    const now = performance.now();
    poller.conclude(request, outcome, askedAt, now);
    if (outcome.kind !== 'unanswered') this.reopen.reset();
    else if (poller.state === 'lost' && this.pollers.some((other) => other.state !== 'lost')) {
      this.lostRestUntil = askedAt + (now - askedAt) / LOST_SHARE;
    }
  }

  /** Outputs of modules that answer go first; everything else takes turns. */
  private pick(now: number): [Poller, Request] | undefined {
    const { pollers } = this;
    for (const poller of pollers) {
      const write = poller.writesFirst && this.mayAsk(poller, now) && poller.nextWrite(now);
      if (write) return [poller, write];
    }
    for (let left = pollers.length; left > 0; left--) {
      const poller = pollers[this.turn];
      this.turn = (this.turn + 1) % pollers.length;
      const request = this.mayAsk(poller, now) && poller.takeTurn(now);
      if (request) return [poller, request];
    }
    return undefined;
  }

  private mayAsk(poller: Poller, now: number): boolean {
    if (now < this.master.readyAt(poller.settings.unit)) return false;
    const { until } = poller.backoff;
    if (poller.state !== 'lost' || until === 0) return true;
    const hasWaitedLonger = (other: Poller): boolean => other.state === 'lost' && other.backoff.until < until;
    return now >= until && now >= this.lostRestUntil && !this.pollers.some(hasWaitedLonger);
  }
}
