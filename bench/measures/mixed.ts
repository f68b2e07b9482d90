import { againstC } from '../support/against-c';
import type { Measure } from '../support/figure';
import { mixed } from '../workloads/mixed';

export const measure: Measure = {
  title: 'the time of a mixed ladder against the same work in C, and of one ten times as long',
  *run() {
    const short = againstC(mixed(10_000), 2, { rounds: 1001, scans: 41 });
    yield short;
    const long = againstC(mixed(100_000), undefined, { rounds: 401, scans: 9 });
    yield long;
    yield { name: 'The longer against the shorter', value: long.value / short.value, unit: 'x the ratio', atMost: 1.2 };
  },
};
