import type { Workload } from '../workloads/workload';
import type { Figure } from './figure';
import { cScanner, rungateScanner } from './scanners';
import { interleave, nanoseconds } from './statistics';

/** `scans` is odd, so that the inputs do not end a round as they began it. */
const USUAL_TURNS = { rounds: 101, scans: 2003 };

/** The time of a scan against that of its C. */
export function againstC(workload: Workload, atMost: number | undefined, { rounds, scans } = USUAL_TURNS): Figure {
  const scanners = [rungateScanner(workload), cScanner(workload)];
  const [ours, theirs] = interleave(
    rounds,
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
