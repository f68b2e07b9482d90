import { usBetween, type Clock } from './ports';
import { NONE, Word, type StatusBlock } from './status';

/** On a clock that stands still, WDT stretches a scan to this many watchdog times, so that an endless loop still ends. */
const LONGEST_STRETCH = 10;

/** The scan's side of the watchdog: how long programs have been running without a break. */
export class BusyTime {
  /** What loops have counted against the watchdog in this scan, and how much of that came before the last WDT. */
  private loopUs = 0;
  private forgivenUs = 0;

  constructor(
    private readonly status: StatusBlock,
    private readonly clock: Clock,
    private readonly watchdogUs: number,
    private readonly refuelUs: number,
  ) {}

  begin(now: number): void {
    this.status.words[Word.busySince] = now;
    this.loopUs = this.forgivenUs = 0;
  }

  end(): void {
    this.status.words[Word.busySince] = NONE;
  }

  /** For WDT. */
  restart(): void {
    this.status.words[Word.busySince] = this.clock.now();
    this.status.count(Word.cycles, 1);
    if (this.loopUs < (LONGEST_STRETCH - 1) * this.watchdogUs) this.forgivenUs = this.loopUs;
  }

  /** Trips the watchdog once a loop has run for too long. */
  countLoops(): void {
    this.loopUs += this.refuelUs;
    const busyUs = usBetween(this.status.words[Word.busySince], this.clock.now());
    if (busyUs + this.loopUs - this.forgivenUs > this.watchdogUs) this.status.trip();
  }
}
