import type { CompiledProject } from '../compiler/compiled';
import type { Cpu } from '../instructions/cpu';
import { ErrorCode } from '../instructions/error-codes';
import { DeviceMemory } from '../memory/device-memory';
import { clearUnlatched } from '../memory/latch';
import { Register } from '../memory/registers';
import { IO_POINTS } from '../memory/slot-set';
import { Plant } from '../plant/plant';
import { Ending } from '../rig/train-table';
import type { PulseChannels, SavedPulses } from '../pulse/pulse-channels';
import type { CpuSettings } from '../settings';
import { Surroundings } from '../surroundings/surroundings';
import type { CarryOver } from './carry-over';
import { ErrorRecord, mayContinue } from './error-record';
import { InterruptLine } from './interrupt-line';
import { Interrupts, type Handler, type HandlerRunner, type SavedInterrupts } from './interrupts';
import { IoRefresh } from './io-refresh';
import { STAMP_MASK, usBetween, type Clock, type PinPort } from './ports';
import { Programs, type SavedProgram } from './programs';
import type { SharedState } from './shared-state';
import { SpecialDevices } from './special-devices';
import { MODES, NONE, StatusBlock, STOP_CAUSES, Word, type Mode, type ModeRequest, type StopCause } from './status';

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

/** What the CPU holds between two cycles, beside device memory. Plain data. */
export interface SavedCpu {
  readonly mode: Mode;
  readonly cause: StopCause;
  readonly wantsRun: number;
  readonly isFirstScan: boolean;
  readonly wasScanning: boolean;
  readonly cycleStart: number;
  readonly clocks: readonly number[];
  readonly userClocks: readonly (readonly number[])[];
  readonly programs: readonly SavedProgram[];
  readonly interrupts: SavedInterrupts;
  readonly pulses: SavedPulses;
}

/** On a clock that stands still, WDT stretches a scan to this many watchdog times, so that an endless loop still ends. */
const LONGEST_STRETCH = 10;

const UNWIND = new Error('the scan was stopped');

/** The CPU: its modes and its cycle. Whoever owns it says when a cycle is due. */
export class Controller implements Cpu, HandlerRunner {
  readonly memory: DeviceMemory;
  readonly status: StatusBlock;
  readonly io: IoRefresh;
  readonly pulses: PulseChannels;
  readonly special: SpecialDevices;
  readonly surroundings: Surroundings;
  private readonly settings: CpuSettings;
  private readonly clock: Clock;
  private readonly refuelUs: number;
  readonly errors: ErrorRecord;
  readonly interrupts: Interrupts;
  programs: Programs;
  private mode: Mode = 'stop';
  private cause: StopCause = 'switch';
  /** Counts the times that a program was left half done. */
  cutsShort = 0;
  /** False while an interrupt runs between two cycles. */
  isInCycle = false;
  private isInProgram = false;
  private isFirstScan = true;
  /** Whether the last cycle was a scan, so that the time since then counts for timers. */
  private wasScanning = false;
  private cycleStart = NONE;
  /** What loops have counted against the watchdog in this scan, and how much of that came before the last WDT. */
  private loopUs = 0;
  private forgivenUs = 0;

  /** Powers on, with the outputs safe. */
  constructor(
    private readonly shared: SharedState,
    compiled: CompiledProject,
    options: ControllerOptions,
  ) {
    this.settings = shared.cpu;
    this.clock = options.clock;
    this.refuelUs = options.refuelUs ?? 0;
    this.memory = new DeviceMemory(shared.layout, shared.wasm);
    this.status = new StatusBlock(shared.status);
    this.io = new IoRefresh(shared, this.memory, this.status, this.clock, options.pins);
    this.pulses = this.io.pulses;
    this.special = new SpecialDevices(this.memory, this.clock);
    this.errors = new ErrorRecord(this.memory, this.status, this.special);
    this.interrupts = new Interrupts(new InterruptLine(this.status, this.memory), this.memory, this.clock);
    this.programs = new Programs(compiled, this, shared);
    this.installHandlers();
    this.surroundings = new Surroundings(shared, this);
    this.io.makeSafe();
    if (shared.plant && shared.plan.simulated) {
      const timing = { scanUs: shared.cpu.scanUs, isRealTime: this.refuelUs === 0 };
      this.io.plant = new Plant(shared.plant, this.io, this.status, timing);
    }
    this.status.errors.follow(compiled.sitesFingerprint);
    const { start = shared.cpu.start === 'stop' ? 'stop' : 'run', isRestored = false } = options;
    this.powerOn(start === 'run' ? 'run' : 'stop', isRestored);
    if (start === 'crash') this.enter('stop', 'crash');
  }

  /** True in RUN, once every module has been heard from or given up. */
  get isScanning(): boolean {
    return this.mode === 'run' && !this.io.isWaiting;
  }

  /** Between cycles. False, with nothing changed, when a stop error has to be reset first. */
  setMode(request: ModeRequest): boolean {
    this.noticeTrip();
    this.io.witness?.requested?.(request);
    if (request === 'reset') {
      this.enter('stop', 'remote');
      this.io.trains.cut(0, this.memory.layout.bytes, Ending.reset);
      Atomics.store(this.status.words, Word.tripped, 0);
      const previous = this.status.words[Word.wantsRun] === 0 ? 'stop' : 'run';
      this.powerOn(this.settings.start === 'previous' ? previous : this.settings.start, true);
      return true;
    }
    if (this.cause === 'error') return request === 'stop';
    if (request !== this.mode) this.enter(request, 'remote');
    this.status.words[Word.wantsRun] = request === 'run' ? 1 : 0;
    return true;
  }

  /** Between cycles: STOP, but not as the mode to come back to. */
  shutDown(): void {
    this.noticeTrip();
    if (this.mode !== 'stop') this.enter('stop', 'remote');
  }

  /** Between cycles: turns a trip that another thread latched into a stop error. */
  noticeTrip(): void {
    if (this.status.words[Word.tripped] === 0 || this.cause === 'error') return;
    this.errors.record(ErrorCode.watchdog, NONE, NONE);
    this.enter('stop', 'error');
  }

  /** Input refresh, programs, output refresh and END processing. Outside RUN only the inputs and clocks go on. */
  cycle(): void {
    const { io, status } = this;
    const start = this.clock.now();
    const elapsedUs = this.cycleStart === NONE ? 0 : (start - this.cycleStart) & STAMP_MASK;
    this.cycleStart = start;
    this.isInCycle = true;
    io.witness?.cycle?.(start);
    this.noticeTrip();
    this.special.passTime(elapsedUs);
    io.plant?.cycle(start);
    io.refreshInputs(elapsedUs);
    io.witness?.inputs();
    if (io.stoppingModule !== NONE && this.mode !== 'stop') {
      io.witness?.halted?.(io.stoppingModule);
      this.errors.record(io.modules[io.stoppingModule].stopError, NONE, io.stoppingModule);
      this.enter('stop', 'error');
    }
    if (this.isScanning) this.scan(elapsedUs);
    else io.sendToModules();
    if (this.cause !== 'error') this.errors.watchReset();
    io.watch.sample();
    this.isInCycle = false;
    status.count(Word.cycles, 1);
  }

  /** Between cycles, after each tick: runs the interrupts that have come. */
  idle(): void {
    this.noticeTrip();
    this.io.trains.serve();
    this.io.watch.sample();
    if (!this.wasScanning || this.memory.register(Register.attention) === 0) return;
    this.beginWork(this.clock.now());
    try {
      this.attend();
    } catch (thrown) {
      this.abandonWork(thrown);
    } finally {
      this.status.words[Word.busySince] = NONE;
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
    const { sites } = this.programs.takeOver(old, !this.isFirstScan);
    this.installHandlers(old);
    this.status.errors.follow(compiled.sitesFingerprint);
    this.errors.moveSite(sites);
    return true;
  }

  /** Between cycles, before memory is copied. Allocates. */
  save(): SavedCpu {
    const { mode, cause, isFirstScan, wasScanning, cycleStart, special } = this;
    return {
      mode,
      cause,
      wantsRun: this.status.words[Word.wantsRun],
      isFirstScan,
      wasScanning,
      cycleStart,
      clocks: special.save(),
      userClocks: special.userClocks.save(),
      programs: this.programs.save(),
      interrupts: this.interrupts.save(),
      pulses: this.pulses.save(),
    };
  }

  /** Carries on from where another CPU stood, as after an online change. Memory already holds that CPU's devices. */
  restore(saved: SavedCpu, carried: CarryOver): void {
    this.enter(saved.mode, saved.cause);
    this.status.words[Word.wantsRun] = saved.wantsRun;
    this.isFirstScan = saved.isFirstScan;
    this.wasScanning = saved.wasScanning;
    this.cycleStart = saved.cycleStart;
    this.special.restore(saved.clocks);
    this.special.userClocks.restore(saved.userClocks);
    this.pulses.restore(saved.pulses, (address) => carried.relocate(address));
    this.programs.inherit(saved.programs, carried, !saved.isFirstScan);
    if (saved.wasScanning) this.interrupts.start(this.clock.now());
    this.interrupts.restore(saved.interrupts, (program) => this.programs.numberNamed(saved.programs[program].name));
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
    this.status.words[Word.busySince] = this.clock.now();
    this.status.count(Word.cycles, 1);
    if (this.loopUs < (LONGEST_STRETCH - 1) * this.settings.watchdogUs) this.forgivenUs = this.loopUs;
  }

  refuel(): void {
    this.loopUs += this.refuelUs;
    const busyUs = usBetween(this.status.words[Word.busySince], this.clock.now());
    if (busyUs + this.loopUs - this.forgivenUs > this.settings.watchdogUs) this.status.trip();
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
    const { status, special, wasScanning } = this;
    const { witness } = this.io;
    this.beginWork(this.cycleStart);
    if (!wasScanning) this.interrupts.start(this.cycleStart);
    special.beginScan(this.isFirstScan);
    try {
      this.programs.runScan(wasScanning ? elapsedUs : 0, this.isFirstScan);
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
      status.words[Word.busySince] = NONE;
    }
    this.programs.endScan();
    this.isFirstScan = false;
    this.surroundings.endScan();
    this.wasScanning = true;
    const busyUs = usBetween(this.cycleStart, this.clock.now());
    special.endScan(wasScanning ? elapsedUs : Math.max(busyUs, this.settings.scanUs));
    status.countScan(busyUs);
  }

  private beginWork(now: number): void {
    this.status.words[Word.busySince] = now;
    this.loopUs = this.forgivenUs = 0;
    this.isInProgram = true;
  }

  private abandonWork(thrown: unknown): void {
    if (this.isInProgram) this.cutsShort++;
    this.io.witness?.outputs();
    if (thrown === UNWIND) return this.enter('stop', this.cause);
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
    this.cause = cause;
    throw UNWIND;
  }

  private enter(mode: Mode, cause: StopCause): void {
    const wasRunning = this.mode === 'run';
    this.mode = mode;
    this.cause = cause;
    this.wasScanning = false;
    if (mode === 'stop') {
      this.io.makeSafe();
      this.isFirstScan = true;
      this.programs.resetStates();
      this.surroundings.stop();
    }
    if (wasRunning) {
      this.interrupts.stop();
      this.pulses.releaseAll();
      this.programs.release();
    }
    if (mode === 'run') this.status.words[Word.hasRun] = 1;
    this.special.showMode(mode, cause);
    this.io.witness?.entered?.(mode, cause);
    this.status.words[Word.stopCause] = STOP_CAUSES.indexOf(cause);
    Atomics.store(this.status.words, Word.mode, MODES.indexOf(mode));
  }

  private powerOn(start: 'run' | 'stop', keepRetained: boolean): void {
    clearUnlatched(this.memory, this.settings.latch);
    this.programs.initialise(keepRetained);
    this.special.powerOn(start);
    this.interrupts.powerOn();
    this.surroundings.powerOn(this.programs.compiled);
    this.errors.clear();
    this.status.clearScans();
    this.io.powerOn();
    this.io.refreshInputs(0);
    this.cycleStart = NONE;
    this.status.words[Word.wantsRun] = start === 'run' ? 1 : 0;
    this.enter(start, 'switch');
  }
}
