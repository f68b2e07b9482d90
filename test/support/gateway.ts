// Real `rungate` processes on temporary projects. Call `afterEach(cleanUp)` in each test file that uses them.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';
import { request } from '../../gateway/control/client';
import { MAIN } from './build';

const PATIENCE_MS = 50_000;
const folders: string[] = [];
const processes: Rungate[] = [];

export interface Options {
  env?: Record<string, string>;
  cwd?: string;
  /** A command that sets something up and then becomes Node, such as `['prlimit', '--rtprio=0']`. */
  through?: string[];
}

/** Writes the files, by relative path, into a new folder. */
export function temporaryProject(files: Record<string, string | Uint8Array> = {}) {
  const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
  folders.push(dir);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, name)), { recursive: true });
    writeFileSync(join(dir, name), content);
  }
  return dir;
}

/** Gives the first truthy result of `check`. `describe` says what was waited for, should it never come. */
export async function waitFor<T>(check: () => T | Promise<T>, describe: () => string = () => check.toString()) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(25)) {
    const result = await check();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${describe()}`);
  }
}

/** One `rungate` process. */
export class Rungate {
  stdout = '';
  stderr = '';
  running = true;
  readonly child;
  /** Its exit status, or the signal that killed it. */
  readonly exited: Promise<number | string>;

  constructor(args: string[], { env, cwd, through = [] }: Options = {}) {
    const [file, ...rest] = [...through, process.execPath, MAIN, ...args];
    this.child = spawn(file, rest, {
      cwd,
      // Node reads extra certificates at every start, which takes as long as the rest of its own.
      env: { ...process.env, STATE_DIRECTORY: '', NODE_EXTRA_CA_CERTS: undefined, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child.stdout.setEncoding('utf8').on('data', (text) => (this.stdout += text));
    this.child.stderr.setEncoding('utf8').on('data', (text) => (this.stderr += text));
    this.exited = new Promise((resolve) => this.child.on('close', (status, signal) => resolve(status ?? signal)));
    void this.exited.then(() => (this.running = false));
    processes.push(this);
  }

  stop(signal: NodeJS.Signals = 'SIGTERM') {
    this.child.kill(signal);
    return this.exited;
  }
}

/** Runs a command to its end. */
export async function rungate(args: string[], options?: Options) {
  const command = new Rungate(args, options);
  return { status: await command.exited, stdout: command.stdout, stderr: command.stderr };
}

/** A `rungate run` process. Its log is `stderr`. The methods use its control socket, with no process of their own. */
export class RunningGateway extends Rungate {
  constructor(
    readonly dir: string,
    { sim, ...options }: Options & { sim?: boolean },
  ) {
    super(['run', dir, ...(sim ? ['--sim'] : [])], options);
  }

  /** `read('D0', 'Y10')` gives `{ D0: 5, Y10: 1 }`. */
  async read(...names: string[]) {
    const values = await request(this.dir, 'read', { names });
    return Object.fromEntries(names.map((name, at) => [name, values[at]]));
  }

  async write(values: Record<string, number | string>) {
    await request(this.dir, 'write', { values: Object.entries(values).map(([name, value]) => [name, String(value)]) });
  }

  status() {
    return request(this.dir, 'status', {});
  }

  mode(mode: 'run' | 'stop' | 'pause' | 'reset') {
    return request(this.dir, 'mode', { mode });
  }

  /** Waits until the devices hold these values, all at once. */
  async until(expected: Record<string, unknown>) {
    let last;
    await waitFor(
      async () => isDeepStrictEqual((last = await this.read(...Object.keys(expected))), { ...expected }),
      () => `${inspect(expected)}; last read ${inspect(last)}. Log:\n${this.stderr}`,
    );
  }

  async untilLogged(pattern: RegExp) {
    await waitFor(
      () => pattern.test(this.stderr),
      () => `${pattern} in the log:\n${this.stderr}`,
    );
  }
}

/** Starts a gateway on a folder, or on a temporary project of these files, and waits until it answers. */
export async function startGateway(
  project: string | Record<string, string | Uint8Array>,
  options: Options & { sim?: boolean } = {},
) {
  const gateway = new RunningGateway(typeof project === 'string' ? project : temporaryProject(project), options);
  await waitFor(
    async () => {
      if (!gateway.running) throw new Error(`The gateway ended with ${await gateway.exited}:\n${gateway.stderr}`);
      return (await gateway.status().catch(() => undefined))?.pid === gateway.child.pid;
    },
    () => `the gateway to answer. Log:\n${gateway.stderr}`,
  );
  return gateway;
}

/** Kills the processes that this file started, and removes its folders. */
export async function cleanUp() {
  await Promise.all(processes.splice(0).map((each) => each.stop('SIGKILL')));
  for (const dir of folders.splice(0)) rmSync(dir, { recursive: true, force: true });
}
