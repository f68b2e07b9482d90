// The shared memory through which the scan starts pulse channels and the tick reports on them.
import { Leases } from '../scan/lease';

/** As many as a call site's word can name. The pages of channels that are never used take no memory. */
export const MAX_CHANNELS = 32768;

export const Kind = { udcnt1: 0, udcnt2: 1, spd: 2, plsy: 3, pwm: 4 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

export function drivesOutput(kind: number): boolean {
  return kind === Kind.plsy || kind === Kind.pwm;
}

/** The words of a channel. The scan sets them all while the channel is free. */
export const Field = {
  lease: 0,
  /** Differs for each start. */
  ticket: 1,
  kind: 2,
  /** The X number, or for an output the Y number. */
  point: 3,
  /** The output's bit in a `PinPort`, or 0. */
  pin: 4,
  /** SPD: the window in ms. PLSY: hertz and pulses. PWM: ms on and ms a period. */
  n1: 5,
  n2: 6,
  startedAt: 7,
  /** The level at which to leave the pin when the channel is revoked in the middle of a tick. */
  restLevel: 8,
  /** From the tick. UDCNT: a running total, which wraps. SPD: the last window's count. PLSY and PWM: the level. */
  value: 9,
  /** From the tick: the windows that SPD has closed. */
  windows: 10,
} as const;

const CHANNEL_WORDS = 16;
/** The word that says how many channels have ever been used. */
const USED = MAX_CHANNELS * CHANNEL_WORDS;

export class ChannelTable extends Leases {
  static allocate(): SharedArrayBuffer {
    return new SharedArrayBuffer((USED + 1) * 4);
  }

  constructor(buffer: SharedArrayBuffer) {
    super(new Int32Array(buffer), CHANNEL_WORDS);
  }

  get used(): number {
    return this.words[USED];
  }

  get(channel: number, field: number): number {
    return this.words[channel * CHANNEL_WORDS + field];
  }

  set(channel: number, field: number, value: number): void {
    this.words[channel * CHANNEL_WORDS + field] = value;
  }

  /** The result comes before the count of windows, on any processor. */
  publishWindow(channel: number, count: number): void {
    this.set(channel, Field.value, count);
    Atomics.add(this.words, channel * CHANNEL_WORDS + Field.windows, 1);
  }

  windows(channel: number): number {
    return Atomics.load(this.words, channel * CHANNEL_WORDS + Field.windows);
  }

  override grant(channel: number): void {
    if (channel >= this.used) this.words[USED] = channel + 1;
    super.grant(channel);
  }
}
