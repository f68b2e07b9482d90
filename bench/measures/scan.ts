import { againstC } from '../support/against-c';
import type { Measure } from '../support/figure';
import { arithmetic } from '../workloads/arithmetic';
import { irregularSealIn } from '../workloads/irregular';
import { loop } from '../workloads/loop';
import { sealIn } from '../workloads/seal-in';
import { timers } from '../workloads/timers';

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
      yield againstC(workload, 1.25);
  },
};
