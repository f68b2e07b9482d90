import { ErrorQueue } from './error-queue';
import { LatenessHistogram, type Lateness } from './lateness';
import { STAMP_MASK } from './ports';
import { wakeups } from './wakeups';

export const MODES = ['stop', 'run', 'pause'] as const;
export type Mode = (typeof MODES)[number];
export type ModeRequest = Mode | 'reset';

/** Why the CPU is not in RUN, in the order of SD203's codes. 'switch' is the mode that it started in, and so is 'crash'. */
export const STOP_CAUSES = ['switch', 'remote-contact', 'remote', 'instruction', 'error', 'crash'] as const;
export type StopCause = (typeof STOP_CAUSES)[number];

export interface CpuError {
  readonly code: number;
  /** An index into `CompiledProject.sites`, when an instruction raised it. */
  readonly site?: number;
  /** An index into `IoPlan.modules`, when the loss of a module stopped the CPU. */
  readonly module?: number;
}

export interface CpuStatus {
  readonly mode: Mode;
  /** Absent in RUN. After 'error', only a reset starts the CPU again. */
  readonly stopCause?: StopCause;
  /** The latest one. */
  readonly error?: CpuError;
  readonly tripped: boolean;
  readonly scan: { readonly count: number; readonly meanUs: number; readonly maxUs: number; readonly overruns: number };
  readonly lateness: { readonly tick: Lateness; readonly scan: Lateness };
  readonly lostEdges: number;
}

/** Stands for no stamp, site or module. */
export const NONE = -1;

/** The 32-bit words of the block, by their writer. */
export const Word = {
  // The scan thread.
  mode: 0,
  stopCause: 1,
  errorCode: 2,
  errorSite: 3,
  errorModule: 4,
  /** 1 from the first output refresh in RUN until STOP. */
  driving: 5,
  /** When the running scan began, or NONE. */
  busySince: 6,
  /** Changes with every cycle, in any mode. */
  cycles: 7,
  maxUs: 8,
  /** When the next timed interrupt is due, or NONE. */
  alarm: 9,
  /** Where `cpu.start: previous` goes: 1 for RUN. An error or a shutdown does not change it. */
  wantsRun: 10,
  /** 1 once the CPU has been in RUN. */
  hasRun: 11,
  // The tick thread.
  /** Counts the scan deadlines that have come. */
  deadlines: 16,
  lostEdges: 17,
  /** Counts the times that the tick has written the safe values. */
  safeWrites: 18,
  // Any thread.
  tripped: 32,
  /** 1 when the scan thread has something to do. */
  doorbell: 33,
  /** The latest tick that found the alarm due, or NONE once the scan thread has seen it. */
  rangAt: 34,
  /** 1 when the main thread has posted a compiled project to the scan thread. */
  offered: 35,
  /** The earliest scan deadline that has not been met or skipped, or NONE. */
  dueAt: 40,
  /** 16 words, with a bit for each interrupt pointer in their low halves. */
  requests: 48,
} as const;
const WORDS = 64;

/** Totals that outgrow 32 bits. The scan thread writes them. */
const Total = { scans: 0, scanUs: 1, overruns: 2 } as const;
const TOTALS = 3;
const HISTOGRAMS_AT = WORDS * 4 + TOTALS * 8;
const ERRORS_AT = HISTOGRAMS_AT + 2 * LatenessHistogram.BYTES;

/** Says whether the outputs follow the program, or hold their safe values. */
export type Driving = Pick<StatusBlock, 'isDriving'>;

/** The state of the CPU in shared memory. Any thread may wrap the buffer. */
export class StatusBlock {
  readonly words: Int32Array;
  readonly tickLateness: LatenessHistogram;
  readonly scanLateness: LatenessHistogram;
  readonly errors: ErrorQueue;
  private readonly doorbell: Int32Array;
  private readonly totals: Float64Array;

  static allocate(): SharedArrayBuffer {
    const buffer = new SharedArrayBuffer(ERRORS_AT + ErrorQueue.BYTES);
    for (const stamp of [Word.busySince, Word.alarm, Word.rangAt, Word.dueAt]) new Int32Array(buffer)[stamp] = NONE;
    return buffer;
  }

  constructor(buffer: SharedArrayBuffer) {
    this.words = new Int32Array(buffer, 0, WORDS);
    this.totals = new Float64Array(buffer, WORDS * 4, TOTALS);
    this.doorbell = this.words.subarray(Word.doorbell);
    this.errors = new ErrorQueue(buffer, ERRORS_AT);
    this.tickLateness = new LatenessHistogram(buffer, HISTOGRAMS_AT);
    this.scanLateness = new LatenessHistogram(buffer, HISTOGRAMS_AT + LatenessHistogram.BYTES);
  }

  /** Makes every output safe until a reset, with or without the scan thread's help. */
  trip(): void {
    Atomics.store(this.words, Word.tripped, 1);
    this.wakeScan();
  }

  isTripped(): boolean {
    return Atomics.load(this.words, Word.tripped) !== 0;
  }

  /** False whenever the outputs must hold their safe values. */
  isDriving(): boolean {
    return Atomics.load(this.words, Word.driving) !== 0 && !this.isTripped();
  }

  /** Adds to a word that only this thread writes. It wraps as a stamp does, to stay a small integer. */
  count(word: number, by: number): void {
    this.words[word] = (this.words[word] + by) & STAMP_MASK;
  }

  /** Scan thread. */
  countScan(us: number): void {
    this.totals[Total.scans]++;
    this.totals[Total.scanUs] += us;
    if (us > this.words[Word.maxUs]) this.words[Word.maxUs] = us;
  }

  /** Scan thread. */
  countOverruns(missed: number): void {
    this.totals[Total.overruns] += missed;
  }

  /** Scan thread. */
  clearScans(): void {
    this.totals.fill(0);
    this.words[Word.maxUs] = 0;
    this.tickLateness.clear();
    this.scanLateness.clear();
  }

  /** Tick thread: `count` scan deadlines have come, the first of them at `dueAt`. */
  callForScan(dueAt: number, count: number): void {
    Atomics.compareExchange(this.words, Word.dueAt, NONE, dueAt);
    this.count(Word.deadlines, count);
    this.wakeScan();
  }

  wakeScan(): void {
    Atomics.store(this.words, Word.doorbell, 1);
    wakeups.wake(this.doorbell);
  }

  /** Scan thread. */
  sleepUntilWoken(timeoutMs: number): void {
    wakeups.sleep(this.doorbell, timeoutMs);
  }

  /** Allocates, so it is not for the scan and tick threads. */
  read(): CpuStatus {
    const word = (index: number): number => Atomics.load(this.words, index);
    const optional = (index: number): number | undefined => (word(index) === NONE ? undefined : word(index));
    const mode = MODES[word(Word.mode)];
    const code = word(Word.errorCode);
    const count = this.totals[Total.scans];
    return {
      mode,
      stopCause: mode === 'run' ? undefined : STOP_CAUSES[word(Word.stopCause)],
      error: code === 0 ? undefined : { code, site: optional(Word.errorSite), module: optional(Word.errorModule) },
      tripped: this.isTripped(),
      scan: {
        count,
        meanUs: count === 0 ? 0 : this.totals[Total.scanUs] / count,
        maxUs: word(Word.maxUs),
        overruns: this.totals[Total.overruns],
      },
      lateness: { tick: this.tickLateness.read(), scan: this.scanLateness.read() },
      lostEdges: word(Word.lostEdges),
    };
  }
}
