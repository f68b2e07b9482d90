// A real Linux kernel under QEMU, with a simulated GPIO chip labelled like a Pi 5's and no network.
// It sees the checkout, its packages and /usr at their usual paths; what it writes never reaches the host.
import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import readline from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect, isDeepStrictEqual } from 'node:util';
import { MAIN } from '../../support/build';
import { buildKernel, sharedFolders, writeInitrd } from './image';

/** Enough for a test or a boot under emulation on a loaded machine, the first build included. */
export const GUEST_TIMEOUT_MS = 600_000;

const PATIENCE_MS = 180_000;

/** The command line of the built `rungate`. */
export const RUNGATE = ['node', MAIN];

export interface GuestOptions {
  /** Boots with systemd as process 1, so that jobs can use `systemctl`. */
  systemd?: boolean;
  cpus?: number;
  /**
   * The guest's clock counts a nanosecond for each instruction, so its one CPU seems as fast as a Pi's and never late,
   * however slow the emulation is.
   */
  countedClock?: boolean;
  /** More folders of the host to show in the guest. */
  shares?: string[];
}

export interface JobOptions {
  cwd?: string;
  env?: Record<string, string>;
  uid?: number;
  gid?: number;
}

export interface JobResult {
  status: number | null;
  signal: string | null;
  stdout: string;
  stderr: string;
}

export interface Job {
  /** What it has printed so far. */
  readonly output: { stdout: string; stderr: string };
  readonly ended: Promise<JobResult>;
  kill(signal?: NodeJS.Signals): Promise<JobResult>;
}

export type Lab = typeof import('./guest/lab');

export class Guest {
  private readonly pending = new Map();
  private readonly exited: Promise<void>;
  private failure?: Error;
  private lastId = 0;

  static async boot({ systemd = false, cpus = 1, countedClock = false, shares = [] }: GuestOptions = {}) {
    const kernel = await buildKernel();
    const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rungate-guest-'));
    const folders = sharedFolders(shares);
    const escaped = (text: string) => text.replaceAll(',', ',,');
    const qemu = spawn('qemu-system-x86_64', [
      ...['-nodefaults', '-nic', 'none', '-display', 'none', '-no-reboot'],
      ...['-accel', 'tcg', '-smp', String(cpus), '-m', '1536'],
      ...(countedClock ? ['-icount', 'shift=0'] : []),
      ...['-kernel', path.join(kernel, 'vmlinuz'), '-initrd', writeInitrd(kernel, scratch, folders, systemd)],
      ...['-append', 'console=ttyS0 loglevel=3 panic=-1 mitigations=off'],
      ...['-serial', `file:${path.join(scratch, 'console')}`],
      ...['-chardev', 'stdio,id=agent,signal=off', '-device', 'virtio-serial'],
      ...['-device', 'virtserialport,chardev=agent'],
      ...folders.flatMap((folder, index) => [
        '-virtfs',
        `local,path=${escaped(folder)},mount_tag=share${index},security_model=none,readonly=on,multidevs=remap`,
      ]),
    ]);
    const guest = new Guest(qemu, scratch);
    await guest.answer(0);
    return guest;
  }

  private constructor(
    private readonly qemu: ChildProcessWithoutNullStreams,
    scratch: string,
  ) {
    let complaints = '';
    const complain = (text: unknown) => (complaints += text);
    qemu.on('error', complain).stderr.on('data', complain);
    qemu.stdin.on('error', complain);
    readline.createInterface({ input: qemu.stdout }).on('line', (line) => this.receive(JSON.parse(line)));
    this.exited = new Promise((resolve) => {
      qemu.on('close', () => {
        const log = path.join(scratch, 'console');
        const printed = fs.existsSync(log) ? fs.readFileSync(log, 'utf8').slice(-4000) : '';
        this.failure = new Error(`The guest has stopped.\n${complaints}\n${printed}`);
        for (const { reject } of this.pending.values()) reject(this.failure);
        fs.rmSync(scratch, { recursive: true });
        resolve();
      });
    });
  }

  /**
   * Calls a function in the guest's resident Node process, and gives its result. The function travels as text and its
   * arguments and result as JSON, so it can use nothing from the test file but types.
   */
  evaluate<Args extends unknown[], Result>(task: (lab: Lab, ...args: Args) => Result, ...args: Args) {
    return this.request('evaluate', [task.toString(), args]) as Promise<Awaited<Result>>;
  }

  /** Starts a command, as root unless told otherwise. Any number can run at once. */
  start(command: string[], options: JobOptions = {}): Job {
    const output = { stdout: '', stderr: '' };
    const ended = this.request('spawn', [command, options], output).then((end) => ({ ...end, ...output }));
    // A job may outlive its test; only one that is awaited fails when the guest stops.
    ended.catch(() => {});
    const id = this.lastId;
    return { output, ended, kill: (signal = 'SIGTERM') => this.request('kill', [id, signal]).then(() => ended) };
  }

  run(command: string[], options?: JobOptions) {
    return this.start(command, options).ended;
  }

  /** Writes files, by their paths within `folder`, into the guest. */
  writeFiles(folder: string, files: Record<string, string>) {
    const write = (lab: Lab, folder: string, files: Record<string, string>) => {
      const [fs, path] = [lab.require('node:fs'), lab.require('node:path')];
      for (const [name, text] of Object.entries(files)) {
        fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
        fs.writeFileSync(path.join(folder, name), text);
      }
    };
    return this.evaluate(write, folder, files);
  }

  drive(line: number, level: number) {
    return this.evaluate((lab, line, level) => lab.drive(line, level), line, level);
  }

  level(line: number) {
    return this.evaluate((lab, line) => lab.level(line), line);
  }

  /** Waits until the lines have these levels, all at once. It gives up early if `job`, which drives them, ends. */
  async untilLevels(expected: Record<number, number>, job: Job) {
    const read = (lab: Lab, lines: string[]) => Object.fromEntries(lines.map((line) => [line, lab.level(line)]));
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      const levels = await this.evaluate(read, Object.keys(expected));
      if (isDeepStrictEqual({ ...levels }, expected)) return;
      if ((await Promise.race([job.ended, sleep(200)])) || Date.now() > deadline) {
        throw new Error(`The lines are ${inspect(levels)}, not ${inspect(expected)}.\n${job.output.stderr}`);
      }
    }
  }

  stop() {
    this.qemu.kill('SIGKILL');
    return this.exited;
  }

  private request(verb: string, args: unknown[], output?: Job['output']) {
    const id = ++this.lastId;
    if (this.failure) return Promise.reject(this.failure);
    this.qemu.stdin.write(JSON.stringify({ id, verb, args }) + '\n');
    return this.answer(id, output);
  }

  private answer(id: number, output?: Job['output']) {
    return new Promise((resolve, reject) => this.pending.set(id, { resolve, reject, output }));
  }

  private receive({ id, stream, text, value, error }) {
    const { resolve, reject, output } = this.pending.get(id);
    if (stream) {
      output[stream] += text;
      return;
    }
    this.pending.delete(id);
    if (error) reject(new Error(`In the guest: ${error}`));
    else resolve(value);
  }
}
