import type { Value } from '../../../runtime/points/values';
import type { Eventually } from '../target';

/** Takes the value that one of the traced points had at a time on the target's clock; nothing when it is not known. */
export type TraceSink = (atUs: number, point: number, value: Value | undefined) => void;

/** Follows some points on one kind of target. */
export interface Tracing {
  /** How the values were come by, as a sentence for a report. */
  readonly method: string;
  afterStep?(): Eventually<void>;
  /** Gives the sink all that is still on its way. */
  stop(): Eventually<void>;
}
