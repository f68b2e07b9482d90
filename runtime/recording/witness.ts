import type { Clear } from '../scan/clear';
import type { Place } from '../scan/device-access';
import type { Handler } from '../scan/interrupts';
import type { Mode, ModeRequest, StopCause } from '../scan/status';

/** Told what the scan does with pulse channels. `point` is the X that is counted or the Y that is driven. */
export interface PulseWitness {
  started(channel: number, kind: number, point: number, n1: number, n2: number): void;
  stopped(channel: number): void;
  /** What the scan has just taken from the tick: the steps of a UDCNT, or the result of an SPD. */
  counted?(channel: number, amount: number): void;
  /** Whether a train must wait for the tick to let go of this Y. `isLeaving` is the channels' own answer. */
  mustWait(y: number, isLeaving: boolean): boolean;
}

/**
 * Stands at the boundary between the programs and all else. A recorder notes what crosses it, and a replay supplies
 * the same at the same places.
 */
export interface Witness {
  cycle?(stamp: number): void;
  /** The programs are about to look: after input refresh in any mode, and again before the low-speed programs. */
  inputs(): void;
  /** The programs have stopped running, and nothing else has touched memory yet. */
  outputs(): void;
  /** COM is about to refresh. */
  refreshing?(): void;
  /** In the middle of a program, COM has refreshed. */
  refreshed(): void;
  /** In the middle of a program, RFS or a DX has read these inputs. */
  readDirectly(first: number, count: number): void;
  interrupting(handler: Handler, stamp: number): void;
  interrupted?(): void;
  /** An outside write or a force. */
  wrote?(place: Place, data: Uint8Array, at: number): void;
  requested?(mode: ModeRequest): void;
  cleared?(what: Clear): void;
  /** The loss of a module is about to stop the CPU. */
  halted?(module: number): void;
  entered?(mode: Mode, cause: StopCause): void;
}
