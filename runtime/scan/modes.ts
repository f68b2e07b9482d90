import { ErrorCode } from '../instructions/error-codes';
import { clearUnlatched } from '../memory/latch';
import { Ending } from '../rig/train-table';
import type { CpuSettings } from '../settings';
import type { Controller } from './controller';
import { MODES, NONE, STOP_CAUSES, Word, type Mode, type ModeRequest, type StopCause } from './status';

/** RUN, STOP and PAUSE, and what each change of mode, a reset and power-on do to the rest of the CPU. */
export class Modes {
  mode: Mode = 'stop';
  cause: StopCause = 'switch';
  isFirstScan = true;
  /** Whether the last cycle was a scan, so that the time since then counts for timers. */
  wasScanning = false;

  constructor(
    private readonly cpu: Controller,
    private readonly settings: CpuSettings,
  ) {}

  /** Between cycles. False, with nothing changed, when a stop error has to be reset first. */
  request(request: ModeRequest): boolean {
    const { io, status, memory } = this.cpu;
    this.noticeTrip();
    io.witness?.requested?.(request);
    if (request === 'reset') {
      this.enter('stop', 'remote');
      io.trains.cut(0, memory.layout.bytes, Ending.reset);
      Atomics.store(status.words, Word.tripped, 0);
      const previous = status.words[Word.wantsRun] === 0 ? 'stop' : 'run';
      this.powerOn(this.settings.start === 'previous' ? previous : this.settings.start, true);
      return true;
    }
    if (this.cause === 'error') return request === 'stop';
    if (request !== this.mode) this.enter(request, 'remote');
    status.words[Word.wantsRun] = request === 'run' ? 1 : 0;
    return true;
  }

  /** Between cycles: STOP, but not as the mode to come back to. */
  shutDown(): void {
    this.noticeTrip();
    if (this.mode !== 'stop') this.enter('stop', 'remote');
  }

  /** Between cycles: turns a trip that another thread latched into a stop error. */
  noticeTrip(): void {
    if (this.cpu.status.words[Word.tripped] === 0 || this.cause === 'error') return;
    this.cpu.errors.record(ErrorCode.watchdog, NONE, NONE);
    this.enter('stop', 'error');
  }

  enter(mode: Mode, cause: StopCause): void {
    const { cpu } = this;
    const { words } = cpu.status;
    const wasRunning = this.mode === 'run';
    this.mode = mode;
    this.cause = cause;
    this.wasScanning = false;
    if (mode === 'stop') {
      cpu.io.makeSafe();
      this.isFirstScan = true;
      cpu.programs.resetStates();
      cpu.surroundings.stop();
    }
    if (wasRunning) {
      cpu.interrupts.stop();
      cpu.pulses.releaseAll();
      cpu.programs.release();
      cpu.transfers.leaveRun();
    }
    if (mode === 'run') words[Word.hasRun] = 1;
    cpu.special.showMode(mode, cause);
    cpu.io.witness?.entered?.(mode, cause);
    words[Word.stopCause] = STOP_CAUSES.indexOf(cause);
    Atomics.store(words, Word.mode, MODES.indexOf(mode));
  }

  powerOn(start: 'run' | 'stop', keepRetained: boolean): void {
    const { cpu } = this;
    clearUnlatched(cpu.memory, this.settings.latch);
    cpu.programs.initialise(keepRetained);
    cpu.special.powerOn(start);
    cpu.interrupts.powerOn();
    cpu.routes.powerOn();
    cpu.surroundings.powerOn(cpu.programs.compiled);
    cpu.errors.clear();
    cpu.status.clearScans();
    cpu.io.powerOn();
    cpu.io.refreshInputs(0);
    cpu.cycleStart = NONE;
    cpu.status.words[Word.wantsRun] = start === 'run' ? 1 : 0;
    this.enter(start, 'switch');
    cpu.transfers.powerOn();
  }
}
