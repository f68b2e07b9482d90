import type { Figure, Measure } from '../support/figure';
import { cScanner, rungateScanner } from '../support/scanners';
import { interleave, nanoseconds } from '../support/statistics';
import { arithmetic } from '../workloads/arithmetic';
import { irregularSealIn } from '../workloads/irregular';
import { loop } from '../workloads/loop';
import { sealIn } from '../workloads/seal-in';
import { timers } from '../workloads/timers';
import type { Workload } from '../workloads/workload';

const ROUNDS = 101;
// An odd number, so that the inputs do not end as they began.
const SCANS = 2003;

function compare(workload: Workload): Figure {
  const scanners = [rungateScanner(workload), cScanner(workload)];
  const [ours, theirs] = interleave(
    ROUNDS,
    scanners.map((scanner) => () => nanoseconds(() => scanner.run(SCANS)) / SCANS),
  );
  const [sum, cSum] = scanners.map((scanner) => scanner.checksum());
  if (sum !== cSum || sum === 0) throw new Error(`${workload.name}: rungate's checksum is ${sum} and C's is ${cSum}.`);
  return {
    name: workload.name,
    value: ours / theirs,
    unit: 'x C',
    atMost: 1.25,
    detail: `${ours.toFixed(0)} ns against ${theirs.toFixed(0)} ns`,
  };
}

export const measure: Measure = {
  title: 'the time of a program against the same work in C',
  *run() {
    for (const workload of [
      sealIn(1000, 'st'),
      sealIn(1000, 'list'),
      irregularSealIn(1000, 'st'),
      irregularSealIn(1000, 'list'),
      arithmetic,
      timers,
      loop,
    ])
      yield compare(workload);
  },
};
