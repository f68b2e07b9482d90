/** What the buses need of a logger. */
export interface BusLog {
  info(message: string): void;
  warn(message: string): void;
}

const SUMMARY_EVERY_MS = 60_000;

/** Logs a fault once, and then one summary a minute for as long as it lasts or keeps coming back. */
export class FaultLog {
  private readonly faults = new Map<string, { loggedAt: number; repeats: number }>();
  private recoveryOwed = false;
  /** Set while all is well. */
  private recovery: string | undefined;

  constructor(
    private readonly log: BusLog,
    private readonly subject: string,
  ) {}

  fault(message: string, now: number): void {
    this.recovery = undefined;
    const known = this.faults.get(message);
    if (known) known.repeats++;
    else this.warn(message, '', now);
  }

  /** Logged only after a fault that was. */
  recovered(message: string): void {
    if (this.recoveryOwed) this.log.info(`${this.subject}: ${message}`);
    this.recoveryOwed = false;
    this.recovery = message;
  }

  /** Call it often. A fault that has stayed away since its last line is forgotten, and is news again. */
  summarise(now: number): void {
    for (const [message, { loggedAt, repeats }] of this.faults) {
      if (now - loggedAt < SUMMARY_EVERY_MS) continue;
      const times = repeats === 1 ? 'once' : `${repeats} times`;
      if (repeats === 0) this.faults.delete(message);
      else this.warn(message, ` (${times} in ${Math.round((now - loggedAt) / 1000)} s)`, now);
    }
    if (this.recoveryOwed && this.recovery !== undefined) this.recovered(this.recovery);
  }

  private warn(message: string, summary: string, now: number): void {
    this.log.warn(`${this.subject}: ${message}${summary}`);
    this.faults.set(message, { loggedAt: now, repeats: 0 });
    this.recoveryOwed = true;
  }
}
