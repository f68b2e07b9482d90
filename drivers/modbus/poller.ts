import { ModuleBusSide, type ModuleImage, type ModuleState } from '../../runtime/memory/module-image';
import { Backoff } from '../bus/backoff';
import type { ModuleStatus } from '../bus/buses';
import { FaultLog, type BusLog } from '../bus/fault-log';
import { InputReader } from './input-reader';
import { OutputWriter } from './output-writer';
import type { Outcome, Request } from './protocol';
import type { ModbusModuleSettings } from './settings';
import { SetupCheck } from './setup-check';

/** How long a refused request rests before it is tried again. */
const REFUSAL_PAUSE_MS = 100;
const ILLEGAL_VALUE = 3;
const BUSY = [5, 6];
/** Some modules refuse a value with another exception. It takes this many tries to blame the value. */
const VALUE_TRIES = 3;

/** What to ask one module next, and whether it is online. It keeps no timer: the bus passes the time in. */
export class Poller {
  /** While the module is lost, when to look for it again. */
  readonly backoff = new Backoff();
  /** As the bus finds it. The program sees the same, unless the module is held out. */
  state: ModuleState = 'waiting';
  /** Whether the program drives the module. It changes only between requests, so the image and the batch agree. */
  private driving = false;
  private readonly image: ModuleBusSide;
  private readonly writer: OutputWriter;
  private readonly reader: InputReader;
  private readonly setupCheck: SetupCheck;
  private readonly faults: FaultLog;
  private checkRequest: Request | undefined;
  private refusedBatches = 0;
  /** Kept apart, so that answered writes cannot hide inputs that have gone stale, nor the reverse. */
  private readonly misses = { read: 0, write: 0 };
  private hasBeenOnline = false;
  /** A module that is held out is polled and gets its safe values, and the program sees it as lost. */
  private hold: 'no' | 'held' | 'released' = 'no';
  /** One batch for each turn, so that outputs that change on every scan cannot starve the polls. */
  private mayWrite = true;
  private writesRestUntil = 0;
  private refreshAt = 0;
  private shutdown: 'no' | 'pending' | 'safe' | 'failed' = 'no';
  private requests = 0;
  private errors = 0;
  private roundTripUs: number | null = null;
  private lastFault: string | null = null;

  constructor(
    readonly settings: ModbusModuleSettings,
    image: ModuleImage,
    private readonly retries: number,
    log: BusLog,
  ) {
    this.image = new ModuleBusSide(image, { isDriving: () => this.driving });
    this.writer = new OutputWriter(settings, this.image);
    this.reader = new InputReader(settings, this.image);
    this.setupCheck = new SetupCheck(settings);
    this.faults = new FaultLog(log, `module ${settings.name} (unit ${settings.unit} on ${settings.bus})`);
  }

  /** Whether its writes go ahead of all turns. Those of a module in trouble must not hold up the others'. */
  get writesFirst(): boolean {
    return this.state !== 'lost' && this.misses.read + this.misses.write === 0 && !this.writer.isPicking;
  }

  /** After `beginShutdown`: whether there is nothing more to try. */
  get isFinished(): boolean {
    return this.shutdown === 'safe' || this.shutdown === 'failed';
  }

  get isLeftSafe(): boolean {
    return this.shutdown === 'safe';
  }

  status(): ModuleStatus {
    const { requests, errors, roundTripUs, lastFault } = this;
    const { state } = this.image;
    const { name, bus } = this.settings;
    const awaitsRejoin = this.hold === 'held' && this.state === 'online';
    return { name, bus, online: state === 'online', state, awaitsRejoin, requests, errors, roundTripUs, lastFault };
  }

  /** Lets a module that is held out back in. Gives the reason when it cannot: a command is never kept for later. */
  rejoin(): string | undefined {
    if (this.image.state === 'online') return undefined;
    if (this.settings.rejoin !== 'command' || !this.hasBeenOnline) return 'it joins by itself once it answers';
    if (this.state === 'lost' || this.state === 'refused') return `it is still ${this.state}: ${this.lastFault}`;
    if (this.hold === 'held') this.hold = 'released';
    return undefined;
  }

  /** Call it often, but only between requests: a batch must not change while a part of it is out. */
  follow(cpuDrives: boolean, now: number): void {
    this.faults.summarise(now);
    if (this.hold === 'released') {
      this.hold = 'no';
      this.state = 'waiting';
      this.resendOutputs();
    }
    const driving = cpuDrives && this.hold === 'no';
    if (driving !== this.driving) this.setDriving(driving);
  }

  /** The module may have restarted, so it gets its setup and its outputs again. */
  startOver(): void {
    if (this.shutdown === 'no') this.writer.owedSetup = this.settings.setup ?? [];
    this.resendOutputs();
  }

  /** Safe values wait for no pause, and even a lost module is tried: it may hear us although we do not hear it. */
  private setDriving(driving: boolean): void {
    this.driving = driving;
    this.resendOutputs();
    if (!driving) this.backoff.reset();
  }

  private resendOutputs(): void {
    this.writer.abandon();
    this.mayWrite = true;
    this.writesRestUntil = this.refreshAt = 0;
  }

  /** From here on the module gets its safe values and nothing else. */
  beginShutdown(): void {
    this.setDriving(false);
    this.writer.owedSetup = [];
    const hasOutputs = this.settings.map.some(({ access, safe }) => access === 'write' || safe !== undefined);
    this.shutdown = hasOutputs ? 'pending' : 'safe';
  }

  nextWrite(now: number): Request | undefined {
    if (this.writer.isIdle) {
      if (!this.mayWrite || now < this.writesRestUntil || this.isFinished) return undefined;
      if (now >= this.refreshAt) {
        this.image.resendOutputs();
        this.refreshAt = now + this.settings.refreshUs / 1000;
      }
      this.writer.begin(this.driving);
    }
    if (!this.writer.isIdle) return this.writer.request();
    this.endBatch(now);
    return undefined;
  }

  /** The module's turn on the bus. One that `writesFirst` has had its writes already. */
  takeTurn(now: number): Request | undefined {
    const write = this.writesFirst ? undefined : this.nextWrite(now);
    if (write) return write;
    this.mayWrite = true;
    if (this.shutdown !== 'no') return undefined;
    const mayCheck = this.state === 'online' && this.writesFirst && this.writer.owedSetup.length === 0;
    this.checkRequest = mayCheck ? this.setupCheck.request(now) : undefined;
    return this.checkRequest ?? this.reader.request(now);
  }

  /** Takes the outcome of the request that was handed out last. */
  conclude(request: Request, outcome: Outcome, askedAt: number, now: number): void {
    const kind = request.values ? 'write' : 'read';
    this.requests++;
    if (request === this.checkRequest) return this.concludeCheck(request, outcome, now);
    if (outcome.kind === 'unanswered' || outcome.kind === 'doubtful') {
      if (kind === 'write' && outcome.kind === 'unanswered') this.writer.unanswered();
      // The next attempt carries the outputs as they are by then.
      if (kind === 'write') this.resendOutputs();
      if (outcome.kind === 'doubtful') return;
      this.miss(kind, outcome.reason);
      if (this.state !== 'lost') return;
      this.backoff.failed(now);
      this.faults.fault(`lost: ${outcome.reason}`, now);
      return;
    }
    if (outcome.kind === 'answered') this.roundTripUs = Math.round(outcome.roundTripMs * 1000);
    else this.errors++;

    if (kind === 'write') {
      if (outcome.kind === 'answered') this.writer.confirmed();
      else if (this.writer.refused(this.blamesValue(outcome.code))) this.refuse(outcome.reason, now);
      if (!this.writer.isIdle) return;
      this.mayWrite = false;
      this.endBatch(now);
      return;
    }
    this.misses.read = 0;
    if (outcome.kind === 'answered') this.reader.answered(outcome.values, askedAt);
    else {
      this.reader.giveUp(now + Math.max(REFUSAL_PAUSE_MS, this.settings.pollUs / 1000));
      this.refuse(outcome.reason, now);
    }
    this.goOnline();
  }

  /** The link did not open, which counts as a missed request. The bus logs that, and backs off, itself. */
  cutOff(reason: string): void {
    this.miss('write', reason);
    this.backoff.reset();
  }

  /** A module need not be able to read its setup back, so a check that fails does not change its state. */
  private concludeCheck({ table, address }: Request, outcome: Outcome, now: number): void {
    if (outcome.kind === 'refused' || outcome.kind === 'unanswered') this.errors++;
    const finding = this.setupCheck.conclude(outcome);
    if (!finding) return;
    if (finding === 'forgotten') this.startOver();
    const consequence = finding === 'forgotten' ? 'is written again' : 'is no longer checked';
    this.lastFault = `the setup at ${table} ${address} does not read back, and ${consequence}`;
    this.faults.fault(this.lastFault, now);
  }

  private blamesValue(code: number): boolean {
    const persists = this.refusedBatches + 1 >= VALUE_TRIES && this.reader.isCurrent;
    return code === ILLEGAL_VALUE || (persists && !BUSY.includes(code));
  }

  private endBatch(now: number): void {
    this.refusedBatches = this.writer.wasRefused && this.reader.isCurrent ? this.refusedBatches + 1 : 0;
    this.misses.write = 0;
    if (this.writer.wasRefused) this.writesRestUntil = now + REFUSAL_PAUSE_MS;
    if (this.shutdown === 'no') this.goOnline();
    else this.shutdown = this.writer.wasRefused ? 'failed' : 'safe';
  }

  private goOnline(): void {
    const outputsAccepted = this.writer.isIdle && !this.writer.wasRefused && this.misses.write === 0;
    if (this.state === 'online' || !this.reader.isCurrent || !outputsAccepted) return;
    this.enter('online');
    this.hasBeenOnline = true;
    this.backoff.reset();
    const waits = `answers again, and waits for: rungate rejoin ${this.settings.name}`;
    this.faults.recovered(this.hold === 'no' ? 'online' : waits);
  }

  private miss(kind: 'read' | 'write', reason: string): void {
    this.errors++;
    this.lastFault = reason;
    this.misses[kind]++;
    if (this.state !== 'lost' && this.misses.read + this.misses.write <= this.retries) return;
    if (this.settings.rejoin === 'command' && this.hasBeenOnline) {
      this.hold = 'held';
      this.driving = false;
    }
    this.state = 'lost';
    this.image.setState('lost');
    this.reader.giveUp(0);
    this.setupCheck.reset();
    this.startOver();
    if (this.shutdown === 'pending') this.shutdown = 'failed';
  }

  private enter(state: 'online' | 'refused'): void {
    this.state = state;
    if (this.hold === 'no') this.image.setState(state);
  }

  private refuse(reason: string, now: number): void {
    this.lastFault = reason;
    this.enter('refused');
    this.faults.fault(`refused: ${reason}`, now);
  }
}
