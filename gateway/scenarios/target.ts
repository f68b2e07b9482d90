import type { PlantFault } from '../../runtime/plant/plant-view';
import type { Point } from '../../runtime/points/point';
import type { PointWrite, Value } from '../../runtime/points/values';
import type { Mode, ModeRequest } from '../../runtime/scan/status';
import type { Edge } from '../../runtime/scan/virtual-machine';
import type { Guard } from './guard/guard';

/** The virtual clock answers at once; a real controller takes time. */
export type Eventually<Result> = Result | Promise<Result>;

export interface PulseTrain {
  readonly count: number;
  readonly highUs: number;
  readonly lowUs: number;
}

/** A contact goes to `to`, and springs back `count` times: 2 * count + 1 edges, `gapUs` apart. */
export interface Bounce {
  readonly to: number;
  readonly count: number;
  readonly gapUs: number;
}

export interface Response {
  /** From the stimulus to the change that met the condition. Nothing when the time ran out. */
  readonly delayUs?: number;
  readonly values: Value[];
}

/** The controller that steps act on. A request that it cannot serve throws `RequestRefused` or `PointError`. */
export interface Target {
  /** Since the case began. */
  readonly elapsedUs: number;
  /** As it was last seen. */
  readonly mode: Mode | undefined;
  /** Why the CPU is not running, or its last error, as a sentence; nothing while it is healthy. */
  trouble(): Eventually<string | undefined>;
  /** Why the plant has stopped, where the target can tell. */
  plantFault?(): Eventually<PlantFault | undefined>;
  read(points: readonly Point[]): Eventually<Value[]>;
  /**
   * An X keeps its level until it is released, also through a restart. A Y is driven, as by a force, until it is
   * released or the CPU is reset. Steps never write, pulse or bounce a bit that is stuck.
   */
  write(writes: readonly PointWrite[]): Eventually<void>;
  /** As `write`, for single bits of X and Y, but a Y too is held through a restart. */
  stick(writes: readonly PointWrite[]): Eventually<void>;
  /** Ends all that the case did to these inputs and outputs: they follow their wiring, the plant or the program again. */
  release(points: readonly Point[] | 'all'): Eventually<void>;
  scan(count: number): Eventually<void>;
  wait(us: number): Eventually<void>;
  /** Runs until the points' values satisfy `holds` or the time is up, and gives the last values. */
  until(points: readonly Point[], holds: (values: Value[]) => boolean, withinUs: number): Eventually<Value[]>;
  /** Writes the stimulus and runs as `until` does. A response at exactly `withinUs` is in time. */
  response(
    stimulus: readonly PointWrite[],
    points: readonly Point[],
    holds: (values: Value[]) => boolean,
    withinUs: number,
  ): Eventually<Response>;
  /** Leaves the bit written as 0. */
  pulses(bit: Point, train: PulseTrain): Eventually<void>;
  /** Ends with the last edge, and leaves the bit written as `to`. */
  bounce(bit: Point, bounce: Bounce): Eventually<void>;
  measure(bit: Point, duringUs: number): Eventually<Edge[]>;
  /** A file of the state folder, if it is there. */
  readFile(path: string): Eventually<Buffer | undefined>;
  setMode(mode: ModeRequest): Eventually<void>;
  restart(): Eventually<void>;
  setConnected(module: string, connected: boolean): Eventually<void>;
  /** Bytes arrive at a serial module's port, one to a character. */
  receive(module: string, bytes: string): Eventually<void>;
  /** The frames that a serial module has sent since this was last asked. */
  takeSent(module: string): Eventually<string[]>;
  /** Has the guard check every scan from now on. Its `Violation` ends the step that is under way. */
  enforce?(guard: Guard): Eventually<Enforcement | undefined>;
}

/** For a target whose scans reach the guard some time after they end. */
export interface Enforcement {
  /** Has the guard check all scans that have ended by now. */
  catchUp(): Promise<void>;
  stop(): void;
}
