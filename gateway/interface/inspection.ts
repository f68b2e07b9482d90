// What `rungate watch` is told of each name, by a gateway or by any other CPU.
import type { Value } from '../../runtime/points/values';
import type { Mode } from '../../runtime/scan/status';

export interface Reading {
  readonly value: Value;
  /** The device that a label stands for. */
  readonly device?: string;
  readonly comment?: string;
  /** Left out where the target cannot tell. */
  readonly forced?: boolean;
}

export interface Inspection {
  readonly mode?: Mode;
  readonly readings: readonly Reading[];
}
