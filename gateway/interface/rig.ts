// The test rig, as `gateway.rig` gives it inside the gateway and `RigClient` over the control socket.
// Every time is in microseconds on the gateway's monotonic clock, and never wraps.
import type { Value } from '../../runtime/points/values';

/** Levels that alternate on one bit. Ten pulses are `{first: 1, holdsUs: [high, low], levels: 20}`. */
export interface Train {
  readonly name: string;
  readonly first: 0 | 1;
  /** How long each level lasts. The list repeats. */
  readonly holdsUs: readonly number[];
  readonly levels: number;
}

export interface Change {
  readonly atUs: number;
  /** An index into the names of the watch. */
  readonly point: number;
  readonly value: Value;
}

/** Changes between these times may be missing. The changes that follow bring every value up to date. */
export interface Gap {
  readonly fromUs: number;
  readonly toUs: number;
}

export interface Changes {
  /** In time order, but for an edge that the kernel handed over late. Those of one point are always in order. */
  readonly changes: readonly Change[];
  readonly gaps: readonly Gap[];
  /** Everything up to this time has been given. */
  readonly untilUs: number;
}

export interface Watch {
  readonly startUs: number;
  /** As they were at `startUs`. */
  readonly values: readonly Value[];
  /**
   * What has come since the last call. If nothing has, it waits for a change, for the time `byUs` or for a tenth of a
   * second, whichever is first. Refused once an online change may have moved a watched label.
   */
  take(byUs?: number): Promise<Changes>;
  close(): Promise<void>;
}

export interface Rig {
  /**
   * Follows any devices and labels. An X is stamped at its edge, as the program sees it; a Y as it is driven; anything
   * else at END, or when it is written from outside. With `exact`, a pin that can lose edges unnoticed is refused.
   */
  watch(names: readonly string[], exact?: boolean): Promise<Watch>;
  /**
   * Plays a train on the tick, to the end of its last level. An X or a Y is forced for it, and stays forced at that
   * level until its owner releases it. Refused, with the point released, if the train is cut short.
   */
  play(train: Train): Promise<void>;
}

/** Stands for one client: it owns the forces of its trains, and `close` ends its trains and watches. */
export interface RigSession extends Rig {
  close(): void;
}

export interface RigHost {
  /** `source` and `owner` are as for `Gateway.force`. */
  open(source: string, owner: object): RigSession;
}
