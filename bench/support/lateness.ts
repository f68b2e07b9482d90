import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Status } from '../../gateway/interface/gateway';
import { Priority } from '../../gateway/live/threads/thread-data';
import { LatenessHistogram, type Lateness } from '../../runtime/scan/lateness';
import { TICK_US } from '../../runtime/scan/ports';
import type { BenchGateway } from './gateway';

const LONGEST_US = 100_000;

export type Comparison = Status['lateness'] & { readonly cyclictest: Lateness };

/** Its samples go through the gateway's own kind of histogram, so that both are rounded alike. */
async function cyclictest(seconds: number): Promise<Lateness> {
  const options = ['--quiet', '--default-system', `--priority=${Priority.tick}`, `--interval=${TICK_US}`];
  const limits = [`--duration=${seconds}`, `--histogram=${LONGEST_US}`];
  const { stdout } = await promisify(execFile)('cyclictest', [...options, ...limits], { maxBuffer: 2 ** 24 });
  const histogram = new LatenessHistogram(new SharedArrayBuffer(LatenessHistogram.BYTES), 0);
  const add = (us: number, count: number): void => {
    for (let left = count; left > 0; left--) histogram.record(us);
  };
  for (const [, us, count] of stdout.matchAll(/^(\d+)\s+(\d+)/gm)) add(Number(us), Number(count));
  add(LONGEST_US, Number(/Histogram Overflows: (\d+)/.exec(stdout)?.[1]));
  return histogram.read();
}

/** Resets the CPU, then runs cyclictest beside it at the tick's priority. */
export async function latenessBesideCyclictest(gateway: BenchGateway, seconds: number): Promise<Comparison> {
  if (!(await gateway.status()).realTime) throw new Error('Measuring lateness needs root, or an rtprio limit of 50.');
  await gateway.reset();
  const theirs = await cyclictest(seconds);
  const { tick, scan } = (await gateway.status()).lateness;
  if ([tick, scan, theirs].some(({ count }) => count === 0)) throw new Error('No lateness was recorded.');
  return { tick, scan, cyclictest: theirs };
}
