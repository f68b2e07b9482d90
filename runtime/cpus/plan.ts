// What the scan knows of a multiple CPU system. Plain data, so that it can cross threads.
import type { AutoRefreshRun } from '../scan/io-plan';
import type { WordRange } from './memory-map';

export interface PeerPlan {
  readonly number: number;
  /** What becomes of the copy while the peer is lost, or stopped by an error. */
  readonly onLoss: 'clear' | 'hold' | 'stop';
  /** The same, while it is in STOP or PAUSE. */
  readonly onStop: 'clear' | 'hold';
  /** With no block for so long, it is this gateway's main thread that hangs, and the peer counts as lost. */
  readonly silenceUs: number;
  readonly autoRefresh: readonly AutoRefreshRun[];
}

export interface CpusPlan {
  readonly self: number;
  /** In rising order. */
  readonly peers: readonly PeerPlan[];
  readonly autoRefresh: readonly AutoRefreshRun[];
  /** How long the first scan waits for a peer whose loss stops the CPU. */
  readonly startWaitUs: number;
}

/** What a program can know of a CPU. */
export interface CpuSlot {
  readonly number: number;
  readonly isOwn: boolean;
  /** The words that can be read: of a peer, those that are refreshed. Rising and apart. */
  readonly ranges: readonly WordRange[];
  /** The own words that auto refresh writes, and a program therefore may not. */
  readonly sent: readonly WordRange[];
}
