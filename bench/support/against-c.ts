import type { Workload } from '../workloads/workload';
import type { Figure } from './figure';
import { cScanners, rungateScanner } from './scanners';
import { interleave, median, nanoseconds } from './statistics';

/**
 * `scans` is odd, so that the inputs do not end a round as they began it. The same machine code can be a third slower at
 * one address than at another, so each side runs as several `copies`.
 */
const USUAL_TURNS = { rounds: 41, scans: 2003, copies: 5 };

/** The time of a scan against that of its C. */
export function againstC(workload: Workload, atMost: number | undefined, turns = USUAL_TURNS): Figure {
  const { rounds, scans, copies } = turns;
  const sides = [Array.from({ length: copies }, () => rungateScanner(workload)), cScanners(workload, copies)];
  const times = interleave(
    rounds,
    sides.flat().map((scanner) => () => nanoseconds(() => scanner.run(scans)) / scans),
  );
  const [ours, theirs] = [times.slice(0, copies), times.slice(copies)].map(median);
  const sums = sides.map((side) => side.map((scanner) => scanner.checksum()));
  if (new Set(sums.flat()).size > 1 || sums[0][0] === 0)
    throw new Error(`${workload.name}: rungate's checksums are ${sums[0]} and C's are ${sums[1]}.`);
  return {
    name: workload.name,
    value: ours / theirs,
    unit: 'x C',
    atMost,
    detail: `${ours.toFixed(0)} ns against ${theirs.toFixed(0)} ns`,
  };
}
