// The special relays and registers that the cycle keeps.
import { fromBcd, NOT_BCD, toBcd } from '../instructions/support/bcd';
import type { DeviceMemory } from '../memory/device-memory';
import type { DeviceName } from '../memory/devices';
import { FIXED_AREAS } from '../memory/layout';
import { Register } from '../memory/registers';
import { CalendarClock } from './calendar-clock';
import { Calendar, CALENDAR_FIELDS, type Clock } from './ports';
import { STOP_CAUSES, type Mode, type StopCause } from './status';
import { UserClocks } from './user-clocks';

export const Sm = {
  error: 0,
  diagnosticError: 1,
  resetError: 50,
  /** A real CPU's battery alarms, which also mean that latched values are at risk. */
  storageAlarmSeen: 51,
  storageAlarm: 52,
  operationError: 56,
  checkFault: 80,
  stop: 203,
  pause: 204,
  setClock: 210,
  badClockData: 211,
  readClock: 213,
  alwaysOn: 400,
  alwaysOff: 401,
  firstScan: 402,
  afterFirstScan: 403,
  fixedClocks: 409,
  secondsClock: 414,
  millisecondsClock: 415,
  /** Chooses how a text ends. Its effect differs from one instruction to the next. */
  textLength: 701,
  badClockComparison: 709,
  checkByCoil: 710,
  binaryScaling: 750,
} as const;

export const Sd = {
  errorCode: 0,
  errorTime: 1,
  checkFault: 80,
  switch: 200,
  mode: 203,
  calendar: 210,
  points: 290,
  runSeconds: 412,
  secondsClock: 414,
  millisecondsClock: 415,
  scans: 420,
  scanTime: 520,
  leastScanTime: 524,
  greatestScanTime: 526,
} as const;

const MODE_CODES: Readonly<Record<Mode, number>> = { run: 0, stop: 2, pause: 3 };
const COUNTED: readonly DeviceName[] = [
  'X',
  'Y',
  'M',
  'L',
  'B',
  'F',
  'SB',
  'V',
  'S',
  'TN',
  'STN',
  'CN',
  'D',
  'W',
  'SW',
];
const COUNTED_IN_32_BITS: readonly (readonly [number, DeviceName])[] = [
  [286, 'M'],
  [288, 'B'],
  [308, 'D'],
  [310, 'W'],
];
/** SM409 to SM413. Each divides the last. */
const CLOCK_PERIODS_MS = [10, 100, 200, 1000, 2000];
const CLOCK_ROUND_MS = CLOCK_PERIODS_MS[CLOCK_PERIODS_MS.length - 1];
/** Four points as memory holds them, so that one store sets them all. */
const fourPoints = (levels: readonly boolean[]): number =>
  levels.reduce((four, isOn, at) => four | (Number(isOn) << (8 * at)), 0);
/** For each millisecond of the round, the four quicker clocks: looking them up is quicker than dividing. */
const QUICK_CLOCKS = Int32Array.from({ length: CLOCK_ROUND_MS }, (_, ms) =>
  fourPoints(CLOCK_PERIODS_MS.slice(0, 4).map((period) => ms % period >= period / 2)),
);
const FIXED_CLOCKS_AT = FIXED_AREAS.SM.address + Sm.fixedClocks;
/** SM400 to SM403. */
const SCAN_FLAGS_AT = FIXED_AREAS.SM.address + Sm.alwaysOn;
const IN_FIRST_SCAN = fourPoints([true, false, true, false]);
const IN_LATER_SCANS = fourPoints([true, false, false, true]);
const DEFAULT_HALF_PERIOD = 30;

const quotient = (value: number, by: number): number => (value - (value % by)) / by;
const bcd = (value: number): number => toBcd(value % 100);

export class SpecialDevices {
  readonly calendar: CalendarClock;
  readonly userClocks: UserClocks;
  private readonly wantedTime = new Int32Array(CALENDAR_FIELDS);
  private setClockWasOn = false;
  private spareUs = 0;
  private clockPhaseMs = 0;
  /** Time since SM414 and SM415 last changed. */
  private readonly sinceChangeMs = new Int32Array(2);
  private runUs = 0;
  private scanUs = -1;
  private leastUs = -1;
  private greatestUs = -1;

  constructor(
    private readonly memory: DeviceMemory,
    clock: Clock,
  ) {
    this.calendar = new CalendarClock(memory, clock);
    this.userClocks = new UserClocks(memory);
  }

  /** Memory has just been cleared. */
  powerOn(start: 'run' | 'stop'): void {
    const { memory } = this;
    const { devices } = memory.layout;
    COUNTED.forEach((device, index) => memory.setSd(Sd.points + index, Math.min(devices[device].points, 32768)));
    for (const [sd, device] of COUNTED_IN_32_BITS) {
      memory.setSd(sd, devices[device].points);
      memory.setSd(sd + 1, devices[device].points >> 16);
    }
    memory.setSm(Sm.alwaysOn, true);
    memory.setSd(Sd.switch, start === 'run' ? 0 : 1);
    memory.setSd(Sd.secondsClock, DEFAULT_HALF_PERIOD);
    memory.setSd(Sd.millisecondsClock, DEFAULT_HALF_PERIOD);
    this.spareUs = this.clockPhaseMs = this.runUs = 0;
    this.sinceChangeMs.fill(0);
    this.userClocks.clear();
    this.setClockWasOn = false;
    this.scanUs = this.leastUs = this.greatestUs = -1;
  }

  /** What the clocks keep outside device memory. */
  save(): number[] {
    const { spareUs, clockPhaseMs, runUs, scanUs, leastUs, greatestUs } = this;
    return [
      spareUs,
      clockPhaseMs,
      runUs,
      scanUs,
      leastUs,
      greatestUs,
      Number(this.setClockWasOn),
      ...this.sinceChangeMs,
    ];
  }

  restore(saved: readonly number[]): void {
    [this.spareUs, this.clockPhaseMs, this.runUs, this.scanUs, this.leastUs, this.greatestUs] = saved;
    this.setClockWasOn = saved[6] !== 0;
    this.sinceChangeMs.set(saved.slice(7));
  }

  showMode(mode: Mode, cause: StopCause): void {
    this.memory.setSm(Sm.stop, mode === 'stop');
    this.memory.setSm(Sm.pause, mode === 'pause');
    this.memory.setSd(
      Sd.mode,
      mode === 'run' ? 0 : (STOP_CAUSES.indexOf(cause === 'crash' ? 'switch' : cause) << 4) | MODE_CODES[mode],
    );
  }

  /** At the start of every cycle, in any mode. */
  passTime(us: number): void {
    const { memory } = this;
    this.watchSetClock();
    if (memory.sm(Sm.readClock)) this.showCalendar();
    const total = this.spareUs + us;
    this.spareUs = total % 1000;
    if (total < 1000) return;
    const ms = (total - this.spareUs) / 1000;
    memory.ints[Register.nowMs >> 2] += ms;
    this.clockPhaseMs = (this.clockPhaseMs + ms) % CLOCK_ROUND_MS;
    memory.view.setInt32(FIXED_CLOCKS_AT, QUICK_CLOCKS[this.clockPhaseMs], true);
    memory.setSm(Sm.fixedClocks + 4, this.clockPhaseMs >= CLOCK_ROUND_MS / 2);
    this.runClock(0, ms, memory.sd(Sd.secondsClock) * 1000);
    this.runClock(1, ms, memory.sd(Sd.millisecondsClock));
  }

  beginScan(isFirst: boolean): void {
    this.memory.view.setInt32(SCAN_FLAGS_AT, isFirst ? IN_FIRST_SCAN : IN_LATER_SCANS, true);
  }

  /** `scanUs` includes the wait of a constant scan. */
  endScan(scanUs: number): void {
    const { memory } = this;
    memory.setSm(Sm.firstScan, false);
    memory.setSm(Sm.afterFirstScan, true);
    this.watchSetClock();
    this.userClocks.endScan();
    memory.setSd(Sd.scans, memory.sd(Sd.scans) + 1);
    for (this.runUs += scanUs; this.runUs >= 1_000_000; this.runUs -= 1_000_000)
      memory.setSd(Sd.runSeconds, memory.sd(Sd.runSeconds) + 1);
    if (scanUs === this.scanUs) return;
    this.scanUs = this.showTime(Sd.scanTime, scanUs);
    if (scanUs < this.leastUs || this.leastUs < 0) this.leastUs = this.showTime(Sd.leastScanTime, scanUs);
    if (scanUs > this.greatestUs) this.greatestUs = this.showTime(Sd.greatestScanTime, scanUs);
  }

  /** Three BCD words from `sd`: year and month, day and hour, minute and second. */
  showDateAndTime(sd: number, calendar = this.calendar.read()): void {
    for (let word = 0; word < 3; word++)
      this.memory.setSd(sd + word, (bcd(calendar[2 * word]) << 8) | bcd(calendar[2 * word + 1]));
  }

  private showCalendar(): void {
    const now = this.calendar.read();
    this.showDateAndTime(Sd.calendar, now);
    const century = bcd(quotient(now[Calendar.year], 100));
    this.memory.setSd(Sd.calendar + 3, (century << 8) | now[Calendar.weekday]);
  }

  private watchSetClock(): void {
    const isOn = this.memory.sm(Sm.setClock);
    if (isOn && !this.setClockWasOn) this.memory.setSm(Sm.badClockData, !this.setCalendar());
    this.setClockWasOn = isOn;
  }

  /** From SD210 to SD213. False when they hold no date and time. */
  private setCalendar(): boolean {
    const { wantedTime } = this;
    for (let word = 0; word < 4; word++) {
      const digits = fromBcd(this.memory.sd(Sd.calendar + word) & 0xffff);
      if (digits === NOT_BCD) return false;
      if (word < 3) {
        wantedTime[2 * word] = quotient(digits, 100);
        wantedTime[2 * word + 1] = digits % 100;
      } else {
        wantedTime[Calendar.year] += digits - (digits % 100);
        wantedTime[Calendar.weekday] = digits % 100;
      }
    }
    return this.calendar.write(wantedTime);
  }

  private showTime(sd: number, us: number): number {
    this.memory.setSd(sd, quotient(us, 1000));
    this.memory.setSd(sd + 1, us % 1000);
    return us;
  }

  private runClock(index: number, ms: number, halfPeriodMs: number): void {
    if (halfPeriodMs <= 0) return;
    const since = this.sinceChangeMs[index] + ms;
    this.sinceChangeMs[index] = since < halfPeriodMs ? since : since % halfPeriodMs;
    if (since >= halfPeriodMs && quotient(since, halfPeriodMs) % 2 === 1)
      this.memory.setSm(Sm.secondsClock + index, !this.memory.sm(Sm.secondsClock + index));
  }
}
