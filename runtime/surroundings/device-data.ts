import { ErrorCode, OK } from '../instructions/error-codes';
import type { DeviceMemory } from '../memory/device-memory';
import { Register } from '../memory/registers';
import { DAY_MS } from '../scan/calendar-clock';
import { WordFile } from './word-file';

const Sd = { writes: 687, dailyLimit: 695 } as const;
const DEFAULT_DAILY_LIMIT = 36;

/** The device data storage file, and the daily limit that keeps a faulty program from wearing out the card. */
export class DeviceData {
  /** It changes at END, once a write is on the disk, so S.DEVLD never sees half of one. */
  readonly file: WordFile | undefined;
  private dayStartMs = 0;
  private writesToday = 0;

  constructor(
    buffer: SharedArrayBuffer | undefined,
    private readonly memory: DeviceMemory,
  ) {
    this.file = buffer && new WordFile(buffer);
  }

  powerOn(): void {
    this.writesToday = 0;
    this.memory.setSd(Sd.dailyLimit, DEFAULT_DAILY_LIMIT);
    this.showWrites(this.file?.writes ?? 0);
  }

  /** Gives OK, or the error of one write too many. */
  countWrite(): number {
    const now = this.memory.register(Register.nowMs);
    const sinceMs = (now - this.dayStartMs) | 0;
    if (this.writesToday === 0 || sinceMs < 0 || sinceMs >= DAY_MS) {
      this.dayStartMs = now;
      this.writesToday = 0;
    }
    if (this.writesToday >= this.memory.sd(Sd.dailyLimit)) return ErrorCode.tooManyWrites;
    this.writesToday++;
    return OK;
  }

  stored(offset: number, words: Int16Array, count: number): void {
    if (!this.file) return;
    for (let at = 0; at < count; at++) this.file.words[offset + at] = words[at];
    this.showWrites(++this.file.writes);
  }

  private showWrites(count: number): void {
    this.memory.setSd(Sd.writes, count);
    this.memory.setSd(Sd.writes + 1, count >> 16);
  }
}
