import type { Workload } from '../workloads/workload';
import type { Figure } from './figure';
import { cScanner, rungateScanner } from './scanners';
import { interleave, nanoseconds } from './statistics';

const ROUNDS = 101;

/** The time of a scan against that of its C. `scans` makes a round, and is odd so that the inputs do not end as they began. */
export function againstC(workload: Workload, atMost: number | undefined, scans = 2003): Figure {
  const scanners = [rungateScanner(workload), cScanner(workload)];
  const [ours, theirs] = interleave(
    ROUNDS,
    scanners.map((scanner) => () => nanoseconds(() => scanner.run(scans)) / scans),
  );
  const [sum, cSum] = scanners.map((scanner) => scanner.checksum());
  if (sum !== cSum || sum === 0) throw new Error(`${workload.name}: rungate's checksum is ${sum} and C's is ${cSum}.`);
  return {
    name: workload.name,
    value: ours / theirs,
    unit: 'x C',
    atMost,
    detail: `${ours.toFixed(0)} ns against ${theirs.toFixed(0)} ns`,
  };
}
