import type { Mode } from '../../../runtime/scan/status';

/**
 * Whether a case that changed the mode must stop the CPU as it ends. It never starts one. It stops one that it started,
 * and one that it paused, since PAUSE holds outputs on with no program to watch them.
 */
export function mustStop(found: Mode, left: Mode): boolean {
  return left === 'pause' ? found !== 'pause' : left === 'run' && found !== 'run';
}
