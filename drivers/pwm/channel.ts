// One channel under /sys/class/pwm. Every call blocks, so none is for the scan or tick thread.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failuresOf, reasonOf } from '../errors';

export class PwmError extends Error {}

/** An exported channel and the output that it serves. Plain data, so that it can cross threads. */
export interface PwmChannel {
  /** The pin as a message names it. */
  readonly title: string;
  readonly folder: string;
  readonly invert: boolean;
  readonly safe: 0 | 1;
}

export const ATTRIBUTES = ['period', 'duty_cycle', 'polarity', 'enable'] as const;
type Attribute = (typeof ATTRIBUTES)[number];

const NS_PER_MS = 1_000_000;
/** Short, since hardware may take a new duty cycle only when a period ends. */
const STEADY_PERIOD_MS = 1;

/** The channel stays enabled, because the kernel does not say what level a disabled one has. */
export function setLevel(channel: PwmChannel, level: number): void {
  setWave(channel, level * STEADY_PERIOD_MS, STEADY_PERIOD_MS);
}

/** Works from what the kernel reports, so whatever an earlier process left is put right. */
export function setWave({ title, folder, invert }: PwmChannel, onMs: number, periodMs: number): void {
  const holds = (name: Attribute, value: string): boolean => readFileSync(join(folder, name), 'utf8').trim() === value;
  // A fresh channel has a period of 0, and until it has another, even a write that changes nothing can be refused.
  const set = (name: Attribute, value: string): void => {
    if (!holds(name, value)) writeFileSync(join(folder, name), value);
  };
  const period = String(periodMs * NS_PER_MS);
  try {
    if (!holds('period', period) || !holds('polarity', 'normal')) {
      // Disabling ends the period under way, which may have a minute to go. No duty cycle may ever exceed the period.
      set('enable', '0');
      set('duty_cycle', '0');
      set('period', period);
      set('polarity', 'normal');
    }
    set('duty_cycle', String((invert ? periodMs - onMs : onMs) * NS_PER_MS));
    set('enable', '1');
  } catch (error) {
    throw new PwmError(`Cannot set the hardware PWM of ${title}: ${reasonOf(error)}.`, { cause: error });
  }
}

export function makeChannelsSafe(channels: readonly PwmChannel[]): void {
  tryEach(channels, (channel) => setLevel(channel, channel.safe));
}

/** Throws the first failure only at the end, so that one bad channel leaves no other running. */
export function tryEach<Item>(items: readonly Item[], action: (item: Item) => void): void {
  const failures = failuresOf(items, action);
  if (failures.length > 0) throw failures[0];
}
