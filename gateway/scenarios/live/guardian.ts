import { spawn, type ChildProcessByStdio } from 'node:child_process';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { CommandError } from '../../common/command-error';
import type { Undo } from './mc-undo';

const HEARTBEAT_MS = 1000;
const GONE = 'the process that would release the CPU after a kill is not running';

/** The run's end of guardian-process.ts. */
export class Guardian {
  private readonly child: ChildProcessByStdio<Writable, Readable, null>;
  private readonly heartbeat: NodeJS.Timeout;
  private readonly isReady: Promise<boolean>;

  constructor(url: string) {
    // A session of its own keeps it out of a kill of the run's process group.
    const child = spawn(process.execPath, [join(__dirname, 'guardian-process.js'), url], {
      detached: true,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    this.child = child;
    this.isReady = new Promise((resolve) => {
      child.stdout.once('data', () => resolve(true));
      child.on('error', () => resolve(false)).on('exit', () => resolve(false));
    });
    child.stdin.on('error', () => {});
    this.heartbeat = setInterval(() => child.stdin.write('\n'), HEARTBEAT_MS).unref();
  }

  /** Settles once the kernel holds the message. Nothing may be written to the CPU before that. */
  async owe(undo: Undo): Promise<void> {
    const send = (): Promise<unknown> =>
      new Promise((sent) => this.child.stdin.write(`${JSON.stringify(undo)}\n`, sent));
    if (!(await this.isReady) || (await send())) throw new CommandError(GONE);
  }

  /** It goes on by itself if anything is still owed. */
  dismiss(): void {
    clearInterval(this.heartbeat);
    this.child.stdin.end();
    this.child.stdout.destroy();
    this.child.unref();
  }
}
