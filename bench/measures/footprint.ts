import { setTimeout as sleep } from 'node:timers/promises';
import { bareThreadsShare } from '../support/bare-threads';
import type { Measure } from '../support/figure';
import { BenchGateway } from '../support/gateway';
import { median } from '../support/statistics';
import { exampleFiles, startLine } from '../workloads/example';

const DEFAULT_SECONDS = 600;
const WARM_UP_MS = 5000;
const SAMPLES = 60;
/** The parts of the run that are compared, at its start and at its end. */
const FIFTH = SAMPLES / 5;

export const measure: Measure = {
  title: 'the memory and processor time of the running example',
  onlyWhenNamed: true,
  async *run({ seconds = DEFAULT_SECONDS }) {
    const bare = await bareThreadsShare();
    const gateway = await BenchGateway.start(exampleFiles());
    const [megabytes, shares]: number[][] = [[], []];
    let scansPerSecond: number;
    let peak: number;
    try {
      await startLine(gateway);
      await sleep(WARM_UP_MS);
      const [began, scans] = [performance.now(), (await gateway.status()).scan.count];
      while (shares.length < SAMPLES) {
        const [since, before] = [performance.now(), gateway.cpuSeconds()];
        await sleep((1000 * seconds) / SAMPLES);
        shares.push((100 * (gateway.cpuSeconds() - before)) / ((performance.now() - since) / 1000));
        megabytes.push(gateway.megabytes('VmRSS'));
      }
      scansPerSecond = (1000 * ((await gateway.status()).scan.count - scans)) / (performance.now() - began);
      peak = gateway.megabytes('VmHWM');
      if ((await gateway.read(['Running']))[0] !== 1) throw new Error('The bottling line has stopped.');
    } finally {
      await gateway.stop();
    }
    const ends = (samples: number[]): number[] => [samples.slice(0, FIFTH), samples.slice(-FIFTH)].map(median);
    const fromTo = (samples: number[]): string =>
      ends(samples)
        .map((value) => value.toFixed(1))
        .join(' to ');
    const [first, last] = ends(megabytes);
    yield {
      name: `most resident memory in ${seconds} s`,
      value: Math.max(...megabytes),
      unit: 'MB',
      atMost: 120,
      detail: `${peak.toFixed(0)} MB at the peak of the start`,
    };
    yield {
      name: 'memory in the last fifth of that time',
      value: last / first,
      unit: 'x the first fifth',
      atMost: 1.05,
      detail: `from ${fromTo(megabytes)} MB`,
    };
    yield {
      name: 'processor time',
      value: shares.reduce((sum, share) => sum + share) / SAMPLES,
      unit: '% of a core',
      atMost: 10,
      detail: `from ${fromTo(shares)}%; ${scansPerSecond.toFixed(0)} scans a second`,
    };
    yield { name: 'two C threads that only sleep and wake', value: 100 * bare, unit: '% of a core' };
  },
};
