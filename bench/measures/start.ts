import { execFileSync } from 'node:child_process';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway, MAIN } from '../support/gateway';
import { median, nanoseconds } from '../support/statistics';
import { exampleFiles } from '../workloads/example';

const ROUNDS = 9;
/** Node reads these certificates at every start, which would flatter the ratios. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const nodeMs = (...args: string[]): number => nanoseconds(() => execFileSync(process.execPath, args, { env })) / 1e6;

export const measure: Measure = {
  title: 'from the start of a process to its work',
  async *run() {
    const files = exampleFiles();
    const [bare, starts, reads]: number[][] = [[], [], []];
    for (let round = 0; round < ROUNDS; round++) {
      bare.push(nodeMs('-e', '0'));
      const began = performance.now();
      const gateway = await BenchGateway.start(files, { env, lookMs: 10 });
      try {
        starts.push(performance.now() - began);
        reads.push(nodeMs(MAIN, 'read', '-C', gateway.dir, 'D0'));
      } finally {
        await gateway.stop();
      }
    }
    const figure = (name: string, times: number[], atMost: number): Figure => {
      const detail = `${median(times).toFixed(0)} ms against ${median(bare).toFixed(0)} ms`;
      return { name, value: median(times) / median(bare), unit: 'x node -e 0', atMost, detail };
    };
    yield figure('the first scan of the example', starts, 15);
    yield figure('rungate read', reads, 4);
  },
};
