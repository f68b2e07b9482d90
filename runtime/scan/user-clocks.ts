// The relays that DUTY sets going: SM420 to SM424, and SM430 to SM434.
import type { DeviceMemory } from '../memory/device-memory';

const FIRST = 420;
const SPAN = 15;

export function isUserClock(sm: number): boolean {
  return sm >= FIRST && sm < FIRST + SPAN && sm % 10 < 5;
}

export class UserClocks {
  private readonly onScans = new Int32Array(SPAN);
  /** 0 for a relay that was never started. */
  private readonly periods = new Int32Array(SPAN);
  private readonly phases = new Int32Array(SPAN);
  /** One past the last relay that was started, so that a project without DUTY pays nothing. */
  private used = 0;

  constructor(private readonly memory: DeviceMemory) {}

  start(sm: number, onScans: number, offScans: number): void {
    const index = sm - FIRST;
    this.onScans[index] = onScans;
    this.periods[index] = Math.max(1, onScans + offScans);
    this.phases[index] = 0;
    this.used = Math.max(this.used, index + 1);
  }

  endScan(): void {
    for (let index = 0; index < this.used; index++) {
      if (this.periods[index] === 0) continue;
      this.memory.setSm(FIRST + index, this.phases[index] < this.onScans[index]);
      this.phases[index] = (this.phases[index] + 1) % this.periods[index];
    }
  }

  /** For each relay that was started: its number, its scans on, its period and its phase. */
  save(): number[][] {
    return [...this.periods].flatMap((period, at) =>
      period === 0 ? [] : [[FIRST + at, this.onScans[at], period, this.phases[at]]],
    );
  }

  restore(saved: readonly (readonly number[])[]): void {
    for (const [sm, onScans, period, phase] of saved) {
      this.start(sm, onScans, period - onScans);
      this.phases[sm - FIRST] = phase;
    }
  }

  clear(): void {
    this.periods.fill(0);
    this.used = 0;
  }
}
