import { againstC } from '../support/against-c';
import type { Measure } from '../support/figure';
import { mixed } from '../workloads/mixed';

export const measure: Measure = {
  title: 'the time of a mixed ladder against the same work in C, and of one ten times as long',
  *run() {
    const short = againstC(mixed(10_000), 2, { rounds: 101, scans: 401, copies: 3 });
    yield short;
    const long = againstC(mixed(100_000), undefined, { rounds: 101, scans: 101, copies: 1 });
    yield long;
    yield { name: 'The longer against the shorter', value: long.value / short.value, unit: 'x the ratio', atMost: 1.2 };
  },
};
