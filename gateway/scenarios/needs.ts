// What a step asks of a target. A case is skipped, before its first step, on a target that lacks any of it.
import type { Point } from '../../runtime/points/point';
import type { ModeRequest } from '../../runtime/scan/status';

export type Need =
  /** `watch`: at the end of every scan, as `until` does. `stick`: held against the plant and later steps. */
  | { readonly to: 'read' | 'write' | 'watch' | 'stick' | 'release'; readonly points: readonly Point[] }
  /** Make edges on these bits (`pulses`, `bounce`), or stamp theirs (`measure`, `response`). */
  | {
      readonly to: 'make edges' | 'time edges';
      readonly points: readonly Point[];
      /** The times from one edge to the next, where several are made. */
      readonly gapsUs?: readonly number[];
    }
  | { readonly to: 'change mode'; readonly mode: ModeRequest }
  | { readonly to: 'disconnect' | 'exchange frames'; readonly module: string }
  | { readonly to: 'count scans' | 'read files' | 'restart' | 'check every scan' };

export function pointsOf(needs: readonly Need[]): Point[] {
  return needs.flatMap((need) => ('points' in need ? need.points : []));
}

/** What these steps ask of the CPU's mode, in order. */
export function modeRequestsOf(steps: readonly { readonly needs: readonly Need[] }[]): ModeRequest[] {
  return steps
    .flatMap(({ needs }) => needs)
    .flatMap((need) => (need.to === 'restart' ? 'reset' : need.to === 'change mode' ? need.mode : []));
}

export function halts(request: ModeRequest | undefined): boolean {
  return request === 'stop' || request === 'pause';
}
