import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { request } from '../../gateway/control/client';
import type { Status } from '../../gateway/interface/gateway';
import type { Value } from '../../runtime/points/values';
import { scratchFolder } from './scratch';

export const MAIN = join(__dirname, '../../gateway/cli/main.js');
const START_MS = 60_000;
const LOOK_MS = 100;

export interface Launch {
  readonly nodeArguments?: readonly string[];
  readonly env?: NodeJS.ProcessEnv;
  /** False opens the project's buses. */
  readonly sim?: boolean;
  /** How often to ask whether it scans, once it has logged its start. */
  readonly lookMs?: number;
}

/** `rungate run` in a process of its own. */
export class BenchGateway {
  readonly dir: string;
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private log = '';

  /** Settles once the project in these files is scanning. Call `stop` in a `finally`. */
  static async start(files: Readonly<Record<string, string>>, launch: Launch = {}): Promise<BenchGateway> {
    const gateway = new BenchGateway(files, launch);
    const { lookMs = LOOK_MS } = launch;
    for (let waited = 0; waited < START_MS && gateway.child.exitCode === null; waited += lookMs) {
      const status = gateway.log ? await gateway.status().catch(() => undefined) : undefined;
      if (status?.scan.count) return gateway;
      await sleep(lookMs);
    }
    await gateway.stop();
    throw new Error(`The gateway did not start:\n${gateway.log}`);
  }

  private constructor(files: Readonly<Record<string, string>>, { nodeArguments = [], env, sim = true }: Launch) {
    this.dir = scratchFolder(files);
    this.child = spawn(process.execPath, [...nodeArguments, MAIN, 'run', this.dir, ...(sim ? ['--sim'] : [])], {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.child.stderr?.on('data', (text) => (this.log += String(text)));
    this.exited = once(this.child, 'close');
  }

  /** Throws unless the CPU is in RUN with no error, since no figure would mean anything. */
  async status(): Promise<Status> {
    const status = await request(this.dir, 'status', {});
    if (status.mode !== 'run' || status.error) throw new Error(`The CPU has stopped:\n${this.log}`);
    return status;
  }

  read(names: string[]): Promise<Value[]> {
    return request(this.dir, 'read', { names });
  }

  /** The TCP port that the log gives for the server whose name starts so. */
  portOf(server: string): number {
    const [, port] = new RegExp(`the ${server}.* server listens on .*, TCP port (\\d+)`).exec(this.log) ?? [];
    if (port === undefined) throw new Error(`No ${server} server listens:\n${this.log}`);
    return Number(port);
  }

  /** Restarts the CPU, which clears the scan and lateness figures. */
  async reset(): Promise<void> {
    await request(this.dir, 'mode', { mode: 'reset' });
  }

  /** The processor time of all its threads so far. */
  cpuSeconds(): number {
    const tasks = `/proc/${this.child.pid}/task`;
    const nanoseconds = (task: string): number => parseInt(readFileSync(join(tasks, task, 'schedstat'), 'utf8'));
    return readdirSync(tasks).reduce((sum, task) => sum + nanoseconds(task), 0) / 1e9;
  }

  /** Its resident memory now, or at the most so far. */
  megabytes(field: 'VmRSS' | 'VmHWM'): number {
    const status = readFileSync(`/proc/${this.child.pid}/status`, 'utf8');
    return Number(new RegExp(`^${field}:\\s*(\\d+) kB`, 'm').exec(status)?.[1]) / 1024;
  }

  async stop(): Promise<void> {
    this.child.kill('SIGTERM');
    await this.exited;
  }
}
