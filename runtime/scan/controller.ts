import type { CompiledProject } from '../compiler/compiled';
import type { Cpu } from '../instructions/cpu';
import { ErrorCode } from '../instructions/error-codes';
import { DeviceMemory } from '../memory/device-memory';
import { Register } from '../memory/registers';
import { IO_POINTS } from '../memory/slot-set';
import { Plant } from '../plant/plant';
import type { PulseChannels } from '../pulse/pulse-channels';
import { Ending } from '../rig/train-table';
import type { CpuSettings } from '../settings';
import { relocation } from '../surroundings/held-operand';
import { Surroundings } from '../surroundings/surroundings';
import { Transfers } from '../transfers/transfers';
import { BusyTime } from './busy-time';
import { ErrorRecord, mayContinue } from './error-record';
import { InterruptLine } from './interrupt-line';
import { Interrupts, type Handler, type HandlerRunner } from './interrupts';
import { IoRefresh } from './io-refresh';
import { Modes } from './modes';
import { STAMP_MASK, usBetween, type Clock, type PinPort } from './ports';
import { Programs } from './programs';
import { RoutingTable } from './routing-table';
import type { SharedState } from './shared-state';
import { SpecialDevices } from './special-devices';
import { NONE, StatusBlock, Word, type StopCause } from './status';

export interface ControllerOptions {
  readonly clock: Clock;
  /** Left out when no pin is mapped. */
  readonly pins?: PinPort;
  /** The mode at power-on, where `cpu.start` does not decide it: after a crash, or for `previous`. */
  readonly start?: 'run' | 'stop' | 'crash';
  /** Memory already holds the retained labels. */
  readonly isRestored?: boolean;
  /** For a clock that stands still during a scan: what each `FUEL` backward jumps count against the watchdog. */
  readonly refuelUs?: number;
}

const UNWIND = new Error('the scan was stopped');

/** The CPU: its parts, its cycle, and what programs ask of it. Whoever owns it says when a cycle is due. */
export class Controller implements Cpu, HandlerRunner {
  readonly memory: DeviceMemory;
  readonly status: StatusBlock;
  readonly io: IoRefresh;
  readonly pulses: PulseChannels;
  readonly special: SpecialDevices;
  readonly surroundings: Surroundings;
  readonly transfers: Transfers;
  private readonly settings: CpuSettings;
  private readonly busy: BusyTime;
  readonly clock: Clock;
  readonly modes: Modes;
  readonly errors: ErrorRecord;
  readonly interrupts: Interrupts;
  readonly routes: RoutingTable;
  programs: Programs;
  /** Counts the times that a program was left half done. */
  cutsShort = 0;
  /** False while an interrupt runs between two cycles. */
  isInCycle = false;
  cycleStart = NONE;
  private isInProgram = false;

  /** Powers on, with the outputs safe. */
  constructor(
    private readonly shared: SharedState,
    compiled: CompiledProject,
    options: ControllerOptions,
  ) {
    this.settings = shared.cpu;
    this.clock = options.clock;
    const { start = shared.cpu.start === 'stop' ? 'stop' : 'run', isRestored = false, refuelUs = 0 } = options;
    this.modes = new Modes(this, shared.cpu);
    this.memory = new DeviceMemory(shared.layout, shared.wasm);
    this.status = new StatusBlock(shared.status);
    this.busy = new BusyTime(this.status, this.clock, shared.cpu.watchdogUs, refuelUs);
    this.io = new IoRefresh(shared, this.memory, this.status, this.clock, options.pins);
    this.pulses = this.io.pulses;
    this.special = new SpecialDevices(this.memory, this.clock);
    this.errors = new ErrorRecord(this.memory, this.status, this.special);
    this.interrupts = new Interrupts(new InterruptLine(this.status, this.memory), this.memory, this.clock);
    this.routes = new RoutingTable(shared.routes, shared.plan.routes);
    this.programs = new Programs(compiled, this, shared);
    this.installHandlers();
    this.surroundings = new Surroundings(shared, this);
    this.transfers = new Transfers(shared.transfers, this.io);
    this.io.makeSafe();
    if (shared.plant && shared.plan.simulated) {
      const timing = { scanUs: shared.cpu.scanUs, isRealTime: refuelUs === 0 };
      this.io.plant = new Plant(shared.plant, this.io, this.status, timing);
    }
    this.status.errors.follow(compiled.sitesFingerprint);
    this.modes.powerOn(start === 'run' ? 'run' : 'stop', isRestored);
    if (start === 'crash') this.modes.enter('stop', 'crash');
  }

  /** True in RUN, once every module has been heard from or given up. */
  get isScanning(): boolean {
    return this.modes.mode === 'run' && !this.io.isWaiting;
  }

  /** Input refresh, programs, output refresh and END processing. Outside RUN only the inputs and clocks go on. */
  cycle(): void {
    const { io, status, modes } = this;
    const start = this.clock.now();
    const elapsedUs = this.cycleStart === NONE ? 0 : (start - this.cycleStart) & STAMP_MASK;
    this.cycleStart = start;
    this.isInCycle = true;
    io.witness?.cycle?.(start);
    modes.noticeTrip();
    this.special.passTime(elapsedUs);
    io.plant?.cycle(start);
    io.refreshInputs(elapsedUs);
    io.witness?.inputs();
    if (io.stoppingModule !== NONE && modes.mode !== 'stop') {
      io.witness?.halted?.(io.stoppingModule);
      this.errors.record(io.stopError, NONE, io.stoppingModule);
      modes.enter('stop', 'error');
    }
    if (this.isScanning) this.scan(elapsedUs);
    else io.sendToModules();
    if (modes.cause !== 'error') this.errors.watchReset();
    io.cpus?.own.showStatus(modes.wasScanning);
    io.watch.sample();
    this.isInCycle = false;
    status.count(Word.cycles, 1);
  }

  /** Between cycles, after each tick: runs the interrupts that have come. */
  idle(): void {
    this.modes.noticeTrip();
    this.io.trains.serve();
    this.io.watch.sample();
    if (!this.modes.wasScanning || this.memory.register(Register.attention) === 0) return;
    this.beginWork(this.clock.now());
    try {
      this.attend();
    } catch (thrown) {
      this.abandonWork(thrown);
    } finally {
      this.busy.end();
    }
  }

  /**
   * Between cycles: an online change. Allocates. False, with nothing changed, if `compiled` was made for other
   * devices or modules.
   */
  replace(compiled: CompiledProject): boolean {
    const old = this.programs;
    if (JSON.stringify(compiled.layout) !== JSON.stringify(old.compiled.layout)) return false;
    this.io.trains.cut(compiled.layout.programData.address, compiled.layout.programData.end, Ending.moved);
    this.io.watch.noteOnlineChange();
    this.programs = new Programs(compiled, this, this.shared);
    const { sites } = this.programs.takeOver(old, !this.modes.isFirstScan);
    this.io.cpus?.own.relocate(relocation(old.compiled, compiled));
    this.installHandlers(old);
    this.status.errors.follow(compiled.sitesFingerprint);
    this.errors.moveSite(sites);
    this.transfers.relocate(relocation(old.compiled, compiled));
    return true;
  }

  raise(code: number, site: number): void {
    this.errors.record(code, site, NONE);
    if (this.settings.onError === 'stop' || !mayContinue(code)) this.unwind('error');
  }

  attend(): void {
    Atomics.store(this.memory.ints, Register.attention >> 2, 0);
    this.obeyTrip();
    this.interrupts.serve(this);
  }

  runHandler(handler: Handler, now: number): void {
    const aheadUs = (now - this.cycleStart) & STAMP_MASK;
    this.io.witness?.interrupting(handler, now);
    this.programs.runHandler(handler, now, (aheadUs - (aheadUs % 1000)) / 1000);
    this.io.witness?.interrupted?.();
  }

  restartWatchdog(): void {
    this.busy.restart();
  }

  refuel(): void {
    this.busy.countLoops();
    this.attend();
  }

  stop(): void {
    this.status.words[Word.wantsRun] = 0;
    this.unwind('instruction');
  }

  refreshInputs(first: number, count: number): void {
    this.io.trains.follow(false);
    this.io.inputs.refreshRange(first, count);
    this.io.witness?.readDirectly(first, count);
  }

  refreshOutputs(first: number, count: number): void {
    this.io.outputs.refreshRange(first, count);
  }

  noteBufferWrite(address: number, bytes: number): void {
    this.io.noteBufferWrite(address, bytes);
  }

  private scan(elapsedUs: number): void {
    const { status, special, modes } = this;
    const { wasScanning, isFirstScan } = modes;
    const { witness } = this.io;
    this.beginWork(this.cycleStart);
    if (!wasScanning) this.interrupts.start(this.cycleStart);
    special.beginScan(isFirstScan);
    try {
      this.programs.runScan(wasScanning ? elapsedUs : 0, isFirstScan);
      this.isInProgram = false;
      witness?.outputs();
      this.obeyTrip();
      this.io.refreshOutputs();
      this.isInProgram = true;
      this.programs.runLowSpeed(witness);
    } catch (thrown) {
      this.abandonWork(thrown);
      return;
    } finally {
      this.busy.end();
    }
    this.programs.endScan();
    modes.isFirstScan = false;
    this.surroundings.endScan();
    this.io.cpus?.own.endScan();
    this.transfers.endScan();
    modes.wasScanning = true;
    const busyUs = usBetween(this.cycleStart, this.clock.now());
    // Before the special devices move on, so that a sample has SM402 and SD420 as its scan saw them.
    this.surroundings.afterScan();
    special.endScan(wasScanning ? elapsedUs : Math.max(busyUs, this.settings.scanUs));
    status.countScan(busyUs);
  }

  private beginWork(now: number): void {
    this.busy.begin(now);
    this.isInProgram = true;
  }

  private abandonWork(thrown: unknown): void {
    if (this.isInProgram) this.cutsShort++;
    this.io.witness?.outputs();
    if (thrown === UNWIND) return this.modes.enter('stop', this.modes.cause);
    this.status.trip();
    this.io.makeSafe();
    throw thrown;
  }

  private obeyTrip(): void {
    if (this.status.words[Word.tripped] === 0) return;
    this.raise(this.programs.isInitialising ? ErrorCode.initialWatchdog : ErrorCode.watchdog, NONE);
  }

  private installHandlers(old?: Programs): void {
    const { programs } = this;
    const handlers = programs.handlers();
    const isSame = (next: Handler, former: Handler): boolean =>
      next.pointer === former.pointer &&
      (next.pointer !== NONE || old?.numberNamed(programs.compiled.programs[next.program].name) === former.program);
    this.interrupts.install(handlers, isSame);
    // A Y that nothing is wired to would otherwise show a write between two output refreshes at once.
    const writesLate =
      handlers.length > 0 || programs.compiled.programs.some(({ execution }) => execution.run === 'low-speed');
    if (this.shared.plan.simulated && writesLate) for (let y = 0; y < IO_POINTS; y++) this.io.outputs.track(y);
  }

  private unwind(cause: StopCause): never {
    this.modes.cause = cause;
    throw UNWIND;
  }
}
