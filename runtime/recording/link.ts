// How a recording gets from the scan thread to the main thread.
import type { Layout } from '../memory/layout';
import type { SavedCpu } from '../scan/saved-cpu';

export const Link = { stage: 0, cause: 1, capacity: 2, written: 3, read: 4, textBytes: 5 } as const;
/** The main thread sets `idle` and `wanted`. The scan goes from `wanted` to `running`, and from there to `broken`. */
export const Stage = { idle: 0, wanted: 1, running: 2, broken: 3 } as const;
export const BREAKS = ['overflow', 'reload', 'watchdog'] as const;

export const MOST_RING_KB = 16 * 1024;
const TEXT_BYTES = 32 * 1024 * 1024;

/** Plain data, so that it can cross threads. Its pages take no memory until a recording touches them. */
export interface RecordingLink {
  readonly words: Int32Array;
  /** Only the first `Link.capacity` words are used. */
  readonly ring: Int32Array;
  /** Device memory at the start of a stretch, at its own addresses. */
  readonly copy: Uint8Array;
  /** The `StartState`, as JSON. */
  readonly text: Uint8Array;
}

/** What the CPU holds outside device memory at the start of a stretch. */
export interface StartState {
  readonly stamp: number;
  /** The system's local date and time, by `Calendar` index. */
  readonly calendar: readonly number[];
  /** Pairs of a forced Y and its level. */
  readonly forces: readonly (readonly [number, number])[];
  readonly cpu: SavedCpu;
}

export function createRecordingLink(layout: Layout): RecordingLink {
  return {
    words: new Int32Array(new SharedArrayBuffer(4 * Object.keys(Link).length)),
    ring: new Int32Array(new SharedArrayBuffer(MOST_RING_KB * 1024)),
    copy: new Uint8Array(new SharedArrayBuffer(layout.bytes)),
    text: new Uint8Array(new SharedArrayBuffer(TEXT_BYTES)),
  };
}
