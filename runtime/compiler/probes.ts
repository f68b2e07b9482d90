// What a coverage build watches. A normal build has no probes, and the same code as if there were no such thing.
import type { Span } from '../diagnostics';

export type ProbeKind =
  // Lists and ladder.
  | 'rung'
  | 'output-on'
  | 'output-off'
  | 'parallel-branch'
  // Structured Text.
  | 'program'
  | 'routine'
  | 'arm'
  | 'loop'
  | 'assignment'
  | 'condition';

/** Something that a test may or may not make happen. */
export interface Probe {
  readonly kind: ProbeKind;
  readonly span: Span;
  /** Names it to the user, as `OUT Y10` or `ELSIF Full` does. */
  readonly subject: string;
  /** Cannot be reached unless that one was. */
  readonly within?: Probe;
}

export interface Probes {
  readonly all: readonly Probe[];
  /** Running code sets an element to 1. It lies outside the CPU's memory, so no reset clears it. */
  readonly reached: Uint8Array;
}
