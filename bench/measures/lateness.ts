import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway } from '../support/gateway';
import { latenessBesideCyclictest, type Comparison } from '../support/lateness';
import { requestsPerSecond } from '../support/load-generator';
import { OpenPage, type Subscription } from '../support/pages';
import { inTurns, median } from '../support/statistics';
import { MACHINE, SIGNS_OF_WORK } from '../workloads/machine';
import { loadsFor, SERVERS } from '../workloads/requests';

const WARM_UP_MS = 5000;
const ROUNDS = 7;
const ROUND_SECONDS = 3;
/** The clients go on for this much longer, since cyclictest takes time to start and to print. */
const MARGIN_MS = 500;
const CLIENTS_OF_A_KIND = 8;
const PAGES = 10;
const PAGE: readonly Subscription[] = [['status'], ['values', { names: [...SIGNS_OF_WORK, 'Y10', 'Y11'] }]];

async function whileBusy(gateway: BenchGateway, seconds: number): Promise<Comparison> {
  const { reads, writes } = loadsFor(gateway);
  const pages = Array.from({ length: PAGES }, () => new OpenPage(gateway.portOf('web'), PAGE));
  const served = (): Promise<unknown> => Promise.all(pages.map((page) => page.served()));
  try {
    await served();
    const [comparison] = await Promise.all([
      latenessBesideCyclictest(gateway, seconds),
      ...[...reads, ...writes].map((load) => requestsPerSecond(...load, CLIENTS_OF_A_KIND, 1000 * seconds + MARGIN_MS)),
    ]);
    await served();
    return comparison;
  } finally {
    for (const page of pages) page.close();
  }
}

function figure(thread: 'tick' | 'scan', state: string, rounds: readonly Comparison[]): Figure {
  const p99 = (whose: keyof Comparison): number => median(rounds.map((round) => round[whose].p99Us));
  const most = (whose: keyof Comparison): number => Math.max(...rounds.map((round) => round[whose].maxUs));
  return {
    name: `${thread} p99, ${state}`,
    value: median(rounds.map((round) => round[thread].p99Us / round.cyclictest.p99Us)),
    unit: 'x cyclictest',
    atMost: thread === 'tick' ? 1.5 : undefined,
    detail: `${p99(thread)} µs against ${p99('cyclictest')}; at worst ${most(thread)} against ${most('cyclictest')}`,
  };
}

export const measure: Measure = {
  title: 'how late the tick and the scan start, beside cyclictest',
  async *run() {
    const settings = `${MACHINE['rungate.yaml']}${SERVERS}  web: { port: 0 }\n`;
    const gateway = await BenchGateway.start({ ...MACHINE, 'rungate.yaml': settings });
    try {
      await Promise.all([sleep(WARM_UP_MS), whileBusy(gateway, ROUND_SECONDS)]);
      const jobs = [latenessBesideCyclictest, whileBusy].map((job) => () => job(gateway, ROUND_SECONDS));
      const [idle, busy] = await inTurns(ROUNDS, jobs);
      for (const thread of ['tick', 'scan'] as const)
        yield* [figure(thread, 'idle', idle), figure(thread, 'servers busy', busy)];
    } finally {
      await gateway.stop();
    }
  },
};
