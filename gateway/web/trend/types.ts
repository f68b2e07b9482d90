// What the trend topic and the watch and trace routes carry. The page reads this too, so it imports nothing.

export const MOST_PLOTTED = 16;
export const LONGEST_NAME = 200;
export const LONGEST_RUN = 256;

export interface TrendRequest {
  readonly names: readonly string[];
}

export interface TrendSeries {
  readonly name: string;
  /** As a declaration spells it. */
  readonly type?: string;
  readonly comment?: string;
  /** Why it is not sampled. Its values are then null. */
  readonly error?: string;
}

/** `start`: there is nothing before. `lost`: samples were dropped. `stop`: the CPU did not scan. */
export type GapCause = 'start' | 'lost' | 'stop' | 'clock';

/** The time is as `Date.now()` on the gateway, and never goes back. A value that is not finite is null. */
export type TrendRow = readonly [time: number, scan: number, ...values: (number | null)[]];

/** Scans that follow each other with none missing. */
export interface Stretch {
  /** Without it, this goes on from the stretch before. */
  readonly gap?: GapCause;
  /** A row for each scan that changed a value, and for the first after a gap. */
  readonly rows: readonly TrendRow[];
  /** The last row's values held at least until this scan. */
  readonly until: readonly [time: number, scan: number];
}

export interface TrendUpdate {
  /** In the first update, and whenever it changes. */
  readonly series?: readonly TrendSeries[];
  readonly stretches: readonly Stretch[];
  /** The gateway's time. */
  readonly now: number;
}

export interface RunView {
  readonly names: readonly string[];
}

export interface TracesView {
  /** The latest first. */
  readonly traces: readonly TraceEntry[];
}

export interface TraceEntry {
  readonly name: string;
  readonly bytes: number;
  /** ISO 8601, by the system's clock. */
  readonly saved: string;
}

/** See docs/state-folder.md. */
export interface Trace {
  readonly format: 1;
  readonly trigger: number;
  readonly timesMs: readonly number[];
  readonly devices: readonly {
    readonly name: string;
    readonly type: string;
    readonly values: readonly (number | null)[];
  }[];
}
