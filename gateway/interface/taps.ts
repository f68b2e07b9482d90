// One-scan pulses and captures at END, as `gateway.taps` gives them.
import type { Value } from '../../runtime/points/values';

export interface CaptureRequest {
  readonly names: readonly string[];
  /** Every scan, each scan that changed a value, or each scan in which this bit rose. */
  readonly when: 'scan' | 'change' | { readonly trigger: string };
}

export interface Sample {
  /** Counts from 1 at each reset. */
  readonly scan: number;
  /** The CPU's 32-bit millisecond counter, which no clock step moves. */
  readonly cpuMs: number;
  /** As `Date.now()`. */
  readonly time: number;
  /** The samples just before this one that found the ring full. At least 1 after an online change broke the series. */
  readonly lost: number;
  readonly values: Value[];
}

export interface Capture {
  /** The samples since the last call. Throws `Refused` for as long as a reload has left a name unusable. */
  take(): Sample[];
  close(): void;
}

export interface Taps {
  /** Turns the bits on for one and the same scan. Throws `Refused` outside RUN, and nothing is kept for later. */
  pulse(names: readonly string[]): Promise<void>;
  /** Samples from the next END on, and follows labels through online changes. */
  capture(request: CaptureRequest): Capture;
}
