import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parse, stringify } from 'yaml';
import type { RackView } from '../../gateway/web/api/types';
import type { NamesView } from '../../gateway/web/names/types';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway } from '../support/gateway';
import { OpenPage, type Subscription } from '../support/pages';
import { inTurns, median, percentile } from '../support/statistics';
import { lines } from '../workloads/workload';
import { EXAMPLE } from '../workloads/example';

const ROUNDS = 41;
const ROUND_MS = 600;
const ADDED_RUNGS = 2500;

/** SD420 counts the scans, so each one is sampled. */
const TRENDED = ['SD420', 'SM412', 'X0', 'X2', 'Y10', 'Y11', 'U2\\G11', 'U2\\G12'];
const WATCHED = [...TRENDED, ...Array.from({ length: 24 }, (_, at) => `D${at * 2}:dint`)];

/** The example, with so many more rungs of four steps on devices that it does not use. */
function filesWith(rungs: number): Record<string, string> {
  const read = (name: string): string => readFileSync(join(EXAMPLE, name), 'utf8');
  const project = parse(read('rungate.yaml')) as { programs: object[]; cpu: object };
  const rung = (at: number): string => `LD B${at.toString(16)}\nOR M${2000 + at}\nANI M${5000 + at}\nOUT M${2000 + at}`;
  return {
    ...Object.fromEntries(['panel.il', 'main.st', 'plant.st', 'comments.csv'].map((name) => [name, read(name)])),
    ...(rungs > 0 && { 'more.il': lines(rungs, rung).toUpperCase() }),
    'rungate.yaml': stringify({
      ...project,
      cpu: { ...project.cpu, watchdog: '2000ms' },
      programs: [...project.programs, ...(rungs > 0 ? [{ file: 'more.il' }] : [])],
      servers: { web: { port: 0 } },
    }),
  };
}

async function tenPages(port: number, ladder: string): Promise<Subscription[][]> {
  const get = async (path: string): Promise<unknown> => (await fetch(`http://127.0.0.1:${port}/api/v1/${path}`)).json();
  const { gpio, modules } = (await get('rack')) as RackView;
  const { names } = (await get('names?limit=100')) as NamesView;
  // A page has the outline before it subscribes, and so has waited for the source thread to start.
  await get(`programs/${ladder}/ladder`);
  const values = (names: string[]): Subscription => ['values', { names }];
  const points = values([...gpio, ...modules.flatMap((module) => module.points)].map(({ device }) => device));
  const words = values(modules.flatMap(({ buffer }) => buffer.map(({ name }) => name)));
  const overview: Subscription[] = [['errors'], points, words];
  const io: Subscription[] = [['plant'], points, words];
  const rungs = (program: string): Subscription[] => [['programs'], ['ladder', { program, from: 0, count: 32 }]];
  const pages: Subscription[][] = [
    ...[overview, io, [values(WATCHED)]].flatMap((page) => [page, page]),
    rungs('panel'),
    rungs(ladder),
    [['programs'], values(names.map(({ name }) => name))],
    [['trend', { names: TRENDED }]],
  ];
  return pages.map((page) => [['status'], ...page]);
}

async function compare(name: string, rungs: number): Promise<Figure> {
  const gateway = await BenchGateway.start(filesWith(rungs));
  let updates = 0;
  try {
    const port = gateway.portOf('web');
    const meanScanUs = async (subscriptions: readonly Subscription[][]): Promise<number> => {
      const pages = subscriptions.map((each) => new OpenPage(port, each));
      const served = (): Promise<unknown> => Promise.all(pages.map((page) => page.served()));
      try {
        await served();
        await gateway.reset();
        for (const page of pages) page.updates = 0;
        await sleep(ROUND_MS);
        const { scan } = await gateway.status();
        await served();
        for (const page of pages) updates += page.updates;
        return scan.meanUs;
      } finally {
        for (const page of pages) page.close();
      }
    };
    const pages = await tenPages(port, rungs > 0 ? 'more' : 'panel');
    const jobs = [() => meanScanUs([]), () => meanScanUs(pages)];
    await inTurns(2, jobs);
    updates = 0;
    const [alone, watched] = await inTurns(ROUNDS, jobs);
    // Pair by pair, since the speed of a shared machine drifts by more than the pages cost.
    const ratios = watched.map((us, round) => us / alone[round]);
    const quartiles = [25, 75].map((percent) => percentile(ratios, percent).toFixed(2)).join(' to ');
    const perSecond = (updates * 1000) / (ROUNDS * ROUND_MS);
    return {
      name: `mean scan time with ten pages, ${name}`,
      value: median(ratios),
      unit: 'x no pages',
      atMost: 1.1,
      detail: `quartiles ${quartiles}; ${median(watched)} µs against ${median(alone)}; ${perSecond.toFixed(0)} updates a second`,
    };
  } finally {
    await gateway.stop();
  }
}

export const measure: Measure = {
  title: 'what ten open pages of the monitor cost the scan',
  async *run() {
    yield await compare('the bottling line', 0);
    yield await compare('10,000 steps more', ADDED_RUNGS);
  },
};
