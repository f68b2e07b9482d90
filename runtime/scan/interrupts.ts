import type { DeviceMemory } from '../memory/device-memory';
import type { InterruptLine } from './interrupt-line';
import { addUs, usBetween, type Clock } from './ports';
import { NONE } from './status';

/** The CPU's own timers, in the order of their priority. */
const TIMER_PERIODS_US = new Map([
  [31, 10_000],
  [30, 20_000],
  [29, 40_000],
  [28, 100_000],
]);
const TIMER_POINTERS = [...TIMER_PERIODS_US.keys()];

export const MASK_WORDS = 16;
/** The word for I32 to I47, which start masked. */
const ERROR_INTERRUPTS = 2;
/** SD715 to SD717, then SD781 to SD793. */
const maskRegister = (word: number): number => (word < 3 ? 715 + word : 778 + word);

/** One cause of interrupts, and what it starts. */
export class Handler {
  /** 0 unless time starts it. */
  readonly everyUs: number;
  isHeld = false;
  dueAt = NONE;
  lastRanAt = NONE;

  /** `pointer` is NONE for a fixed-scan program, and `program` for a pointer that no program has. */
  constructor(
    readonly pointer: number,
    readonly program: number,
    readonly isRoutine: boolean,
    everyUs = 0,
  ) {
    this.everyUs = TIMER_PERIODS_US.get(pointer) ?? everyUs;
  }

  get rank(): number {
    if (this.pointer === NONE) return Number.MAX_SAFE_INTEGER;
    return TIMER_POINTERS.includes(this.pointer)
      ? TIMER_POINTERS.indexOf(this.pointer) - TIMER_POINTERS.length
      : this.pointer;
  }
}

export interface SavedInterrupts {
  readonly isEnabled: boolean;
  readonly mask: readonly number[];
  readonly handlers: readonly Pick<Handler, 'pointer' | 'program' | 'everyUs' | 'lastRanAt'>[];
}

export interface HandlerRunner {
  runHandler(handler: Handler, now: number): void;
}

/** Which interrupts are held, which may run, and when the timed ones are next due. */
export class Interrupts {
  isEnabled = false;
  /** True while a handler runs. Interrupts do not nest. */
  isServing = false;
  private handlers: readonly Handler[] = [];
  private readonly mask = new Uint16Array(MASK_WORDS);
  private isStarted = false;
  private wasCalledMeanwhile = false;

  constructor(
    private readonly line: InterruptLine,
    private readonly memory: DeviceMemory,
    private readonly clock: Clock,
  ) {}

  powerOn(): void {
    this.isEnabled = false;
    for (let word = 0; word < MASK_WORDS; word++) this.setMask(word, word === ERROR_INTERRUPTS ? 0 : 0xffff);
  }

  setMask(word: number, bits: number): void {
    this.mask[word] = bits;
    this.memory.setSd(maskRegister(word), bits);
  }

  /** A handler that was there before keeps its held request and its timing. */
  install(handlers: readonly Handler[], isSame: (next: Handler, former: Handler) => boolean): void {
    const now = this.clock.now();
    for (const handler of handlers) {
      const former = this.handlers.find((old) => isSame(handler, old));
      if (former?.everyUs === handler.everyUs) {
        handler.isHeld = former.isHeld;
        handler.dueAt = former.dueAt;
        handler.lastRanAt = former.lastRanAt;
      } else this.begin(handler, now);
    }
    this.handlers = [...handlers].sort((a, b) => a.rank - b.rank);
    if (this.isStarted) this.setAlarm();
  }

  /** At the first scan of a RUN. What was requested before is dropped. */
  start(now: number): void {
    for (let at = 0; at < this.handlers.length; at++) this.begin(this.handlers[at], now);
    this.line.takeAlarm();
    this.isStarted = true;
    this.setAlarm();
  }

  /** Held requests are left out: a recording has each when it is served. */
  save(): SavedInterrupts {
    const handlers = this.handlers.map(({ pointer, program, everyUs, lastRanAt }) => ({
      pointer,
      program,
      everyUs,
      lastRanAt,
    }));
    return { isEnabled: this.isEnabled, mask: [...this.mask], handlers };
  }

  /** `renumber` gives the number here of a saved program. */
  restore({ isEnabled, mask, handlers }: SavedInterrupts, renumber: (program: number) => number): void {
    this.isEnabled = isEnabled;
    this.mask.set(mask);
    for (const { pointer, program, lastRanAt } of handlers) {
      const handler = this.find(pointer, pointer === NONE ? renumber(program) : NONE);
      if (handler) handler.lastRanAt = lastRanAt;
    }
  }

  /** The handler of a pointer or, with NONE, of a fixed-scan program. */
  find(pointer: number, program: number): Handler | undefined {
    return this.handlers.find((each) => each.pointer === pointer && (pointer !== NONE || each.program === program));
  }

  /** For a replay, which has no tick to make requests. */
  hold(handler: Handler): void {
    handler.isHeld = true;
    this.line.callAttention();
  }

  stop(): void {
    this.isStarted = this.isServing = false;
    this.line.setAlarm(NONE);
  }

  /** Runs each handler that is held and allowed, once, so that no interrupt can shut out the scan. */
  serve(runner: HandlerRunner): void {
    const { handlers } = this;
    if (!this.isStarted || handlers.length === 0) return;
    this.wasCalledMeanwhile = this.isServing;
    if (this.isServing) return;
    this.collect();
    this.isServing = true;
    for (let at = 0; at < handlers.length && this.isEnabled; at++)
      if (handlers[at].isHeld && this.allows(handlers[at].pointer)) this.run(handlers[at], runner);
    this.isServing = false;
    if (this.wasCalledMeanwhile) this.line.callAttention();
  }

  private begin(handler: Handler, now: number): void {
    if (handler.pointer !== NONE) this.line.takeRequest(handler.pointer);
    handler.isHeld = false;
    handler.lastRanAt = now;
    handler.dueAt = addUs(now, handler.everyUs);
  }

  private allows(pointer: number): boolean {
    return pointer === NONE || ((this.mask[pointer >> 4] >> (pointer & 15)) & 1) === 1;
  }

  private collect(): void {
    const rangAt = this.line.takeAlarm();
    for (let at = 0; at < this.handlers.length; at++) {
      const handler = this.handlers[at];
      if (handler.pointer !== NONE && this.line.takeRequest(handler.pointer)) handler.isHeld = true;
      if (rangAt === NONE || handler.everyUs === 0) continue;
      const lateUs = usBetween(handler.dueAt, rangAt);
      if (lateUs < 0) continue;
      handler.isHeld = true;
      handler.dueAt = addUs(handler.dueAt, lateUs - (lateUs % handler.everyUs) + handler.everyUs);
    }
    if (rangAt !== NONE) this.setAlarm();
  }

  private run(handler: Handler, runner: HandlerRunner): void {
    const start = this.clock.now();
    handler.isHeld = false;
    runner.runHandler(handler, start);
    handler.lastRanAt = start;
    if (handler.everyUs === 0) return;
    // One that outlasts its period waits a whole one, or the thread would never sleep.
    const end = this.clock.now();
    if (usBetween(start, end) >= handler.everyUs) handler.dueAt = addUs(end, handler.everyUs);
  }

  private setAlarm(): void {
    let alarm = NONE;
    for (let at = 0; at < this.handlers.length; at++) {
      const { everyUs, dueAt } = this.handlers[at];
      if (everyUs !== 0 && (alarm === NONE || usBetween(alarm, dueAt) < 0)) alarm = dueAt;
    }
    this.line.setAlarm(alarm);
  }
}
