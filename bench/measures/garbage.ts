import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Measure } from '../support/figure';
import type { Garbage, ProbeSettings } from '../support/garbage-probe';
import { BenchGateway } from '../support/gateway';
import { scratchFolder } from '../support/scratch';
import { EVERY_FAMILY, SIGNS_OF_FAMILIES } from '../workloads/families';
import { SIGNS_OF_REPORTS, stirredMixedProject } from '../workloads/mixed';

const THREADS = ['tick', 'scan'];

type Settings = Omit<ProbeSettings, 'folder'>;

/** For each of `THREADS`. Each of `signs` must be seen at a value other than 0. */
async function count(project: Record<string, string>, signs: string[], settings: Settings): Promise<Garbage[]> {
  const folder = scratchFolder({});
  const files = THREADS.map((thread) => join(folder, `${thread}.json`));
  const gateway = await BenchGateway.start(project, {
    nodeArguments: ['--require', join(__dirname, '../support/garbage-probe.js')],
    env: { GARBAGE_PROBE: JSON.stringify({ ...settings, folder }) },
  });
  try {
    const idle = new Set(signs);
    while (!files.every((file) => existsSync(file))) {
      await sleep(1000);
      await gateway.status();
      (await gateway.read(signs)).forEach((value, at) => value !== 0 && idle.delete(signs[at]));
    }
    if (idle.size > 0) throw new Error(`Part of the program never ran: ${[...idle].join(', ')} stayed 0.`);
  } finally {
    await gateway.stop();
  }
  return files.map((file) => JSON.parse(readFileSync(file, 'utf8')) as Garbage);
}

function figure(name: string, garbage: Garbage, target: Pick<Figure, 'atMost' | 'atLeast'>): Figure {
  const { collections, longestUs, bytes, turns } = garbage;
  const detail =
    collections > 0
      ? `the longest took ${longestUs.toFixed(0)} µs`
      : `the heap grew by ${bytes} bytes in ${turns} turns`;
  return { name, value: collections, unit: 'collections', ...target, detail };
}

export const measure: Measure = {
  title: 'garbage collections on the real-time threads in 60 s of steady running',
  async *run() {
    const steady = { warmUpSeconds: 15, seconds: 60, litter: false };
    const [[tick, scan], [, mixedScan], control] = await Promise.all([
      count(EVERY_FAMILY, SIGNS_OF_FAMILIES, steady),
      count(stirredMixedProject(), SIGNS_OF_REPORTS, steady),
      count(EVERY_FAMILY, [], { warmUpSeconds: 0, seconds: 3, litter: true }),
    ]);
    yield figure('tick thread', tick, { atMost: 0 });
    yield figure('scan thread, the mixed ladder', mixedScan, { atMost: 0 });
    yield figure('scan thread, every family', scan, {});
    yield* THREADS.map((thread, at) =>
      figure(`control: ${thread} thread, 3 s, made to allocate`, control[at], { atLeast: 1 }),
    );
  },
};
