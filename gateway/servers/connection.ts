import type { Socket } from 'node:net';
import { NEED_MORE, type Client, type Protocol } from './protocol';

/** A client that sends many frames at once has this many answered before the others get their turn. */
const FRAMES_A_TURN = 4;
/** How long a closed connection may take to read its last reply. */
const LINGER_MS = 1000;
const NOTHING: Buffer = Buffer.alloc(0);

export interface Reporter {
  refused(source: string, why: string): void;
  failed(source: string, error: unknown): void;
}

/** Cuts one TCP client's bytes into frames and answers them in order. It reads only while it has no frame waiting. */
export class Connection implements Client {
  readonly transport = 'tcp';
  readonly port: number;
  readonly source: string;
  private unread = NOTHING;
  private isServing = false;
  private isClosing = false;
  /** Only a whole frame restarts it, so neither a trickle of bytes nor unread replies hold a connection. */
  private idle: NodeJS.Timeout;

  constructor(
    private readonly socket: Socket,
    readonly address: string,
    private readonly protocol: Protocol,
    idleMs: number,
    private readonly report: Reporter,
  ) {
    this.port = socket.remotePort ?? 0;
    this.source = `${protocol.name} client ${address}`;
    this.idle = setTimeout(() => socket.destroy(), idleMs);
    socket.on('data', (bytes: Buffer) => this.take(bytes));
    socket.on('end', () => void (this.isServing || this.finish()));
    socket.on('close', () => clearTimeout(this.idle));
  }

  close(): void {
    this.isClosing = true;
    if (!this.isServing) this.finish();
  }

  private take(bytes: Buffer): void {
    if (this.isClosing) return;
    this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
    if (this.isServing) this.socket.pause();
    else void this.serve();
  }

  private async serve(): Promise<void> {
    const { socket } = this;
    this.isServing = true;
    try {
      for (let served = 1, frame; (frame = this.nextFrame()); served++) {
        this.idle.refresh();
        const reply = await this.protocol.handle(frame, this);
        if (reply && socket.writable && !socket.write(reply)) await this.drained();
        if (served % FRAMES_A_TURN === 0) await new Promise(setImmediate);
      }
    } catch (error) {
      this.report.failed(this.source, error);
      this.isClosing = true;
    }
    this.isServing = false;
    if (this.isClosing || socket.readableEnded) this.finish();
    else if (socket.isPaused()) socket.resume();
  }

  private nextFrame(): Buffer | undefined {
    const { unread, protocol } = this;
    if (unread.length === 0 || this.isClosing || this.socket.destroyed) return undefined;
    const length = protocol.frameLength(unread);
    const least = length === NEED_MORE ? unread.length + 1 : length;
    if (least < 0 || least > protocol.maxFrameBytes) {
      const what = least < 0 ? 'bytes that are no frame' : `a frame of more than ${protocol.maxFrameBytes} bytes`;
      this.report.refused(this.source, `it sent ${what}`);
      this.isClosing = true;
      const reply = protocol.refuse?.(unread, this);
      if (reply) this.socket.write(reply);
      return undefined;
    }
    if (least > unread.length) return undefined;
    this.unread = length === unread.length ? NOTHING : unread.subarray(length);
    return length === unread.length ? unread : unread.subarray(0, length);
  }

  private drained(): Promise<void> {
    const { socket } = this;
    return new Promise((resolve) => {
      const done = (): void => {
        socket.off('drain', done).off('close', done);
        resolve();
      };
      socket.on('drain', done).on('close', done);
    });
  }

  // What still comes is read and dropped: closing on unread bytes would reset the connection, and lose the last reply.
  private finish(): void {
    const { socket } = this;
    if (socket.destroyed || socket.writableEnded) return;
    this.isClosing = true;
    clearTimeout(this.idle);
    this.idle = setTimeout(() => socket.destroy(), LINGER_MS);
    socket.end().resume();
  }
}
