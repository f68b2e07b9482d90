import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Measure } from '../support/figure';
import type { ScanTiming } from '../support/first-scans-probe';
import { BenchGateway } from '../support/gateway';
import { scratchFolder } from '../support/scratch';
import { median } from '../support/statistics';
import { mixedProject, REPORT_RELAY, SIGNS_OF_REPORTS } from '../workloads/mixed';

const GATEWAYS = 5;
/** The scans before the relay turns on, and again after it. The last `STEADY` of each give its steady time. */
const [PHASE, STEADY] = [2000, 500];
const SCANS_AFTER = 100;

async function timeScans(): Promise<number[]> {
  const file = join(scratchFolder({}), 'times.json');
  const timing: ScanTiming = { file, scans: 2 * PHASE, relay: REPORT_RELAY, relayFrom: PHASE };
  const gateway = await BenchGateway.start(mixedProject(), {
    nodeArguments: ['--require', join(__dirname, '../support/first-scans-probe.js')],
    env: { SCAN_TIMING: JSON.stringify(timing) },
  });
  try {
    for (; !existsSync(file); await gateway.status()) await sleep(500);
    if ((await gateway.read(SIGNS_OF_REPORTS)).includes(0)) throw new Error('The rarely taken rungs never ran.');
  } finally {
    await gateway.stop();
  }
  return JSON.parse(readFileSync(file, 'utf8')) as number[];
}

export const measure: Measure = {
  title: 'the first scan of a new gateway, and the scans in which rarely taken rungs first run, against steady scans',
  async *run() {
    const runs: number[][] = [];
    while (runs.length < GATEWAYS) runs.push(await timeScans());
    const figure = (name: string, first: number, count: number, atMost: number): Figure => {
      const end = first < PHASE ? PHASE : 2 * PHASE;
      const cold = median(runs.map((times) => times.slice(first, first + count).reduce((sum, us) => sum + us) / count));
      const steady = median(runs.map((times) => median(times.slice(end - STEADY, end))));
      const detail = `${cold.toFixed(0)} µs against ${steady.toFixed(1)}`;
      return { name, value: cold / steady, unit: 'x steady', atMost, detail };
    };
    yield figure('The first scan', 0, 1, 50);
    yield figure('The scan in which rare rungs first run', PHASE, 1, 3);
    yield figure(`The mean of the ${SCANS_AFTER} scans after it`, PHASE + 1, SCANS_AFTER, 3);
  },
};
