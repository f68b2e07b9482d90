// An MC protocol client over TCP. Its own requests are 3E binary frames.
import { connect, type Socket } from 'node:net';
import type { DeviceAddress } from './device-codes';
import { EndCode, McError } from './end-codes';
import { FieldReader, FieldWriter, Subcommand, type Coding } from './fields';
import { Command, frameLength, OWN_STATION, readEnvelope, Subheader, TIMER_UNIT_MS, writeFrame } from './frame';
import type { Envelope, Route } from './frame';

export interface McOptions {
  readonly host: string;
  readonly port: number;
  /** The remote password, sent once on each connection. */
  readonly password?: string;
  /** For connecting, and for each reply. */
  readonly timeoutMs?: number;
  /** Closes a connection that is unused for so long, before the other side can do so under a request. */
  readonly idleMs?: number;
}

/** Words of a word device, or groups of 16 points of a bit device. */
export interface Block extends DeviceAddress {
  readonly words: number;
}

export interface WordsWrite extends DeviceAddress {
  readonly bytes: Uint8Array;
}

/** No usable reply came. */
export class LinkError extends Error {
  constructor(
    message: string,
    /** The request had left, so the CPU may have carried it out. */
    readonly wasSent = false,
  ) {
    super(message);
  }
}

const TIMEOUT_MS = 3000;
const NORMAL_EXECUTION = 1;
const CAUSES: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'nothing listens on that port',
  ECONNRESET: 'it closed the connection',
  ENOTFOUND: 'no host has that name',
  EHOSTUNREACH: 'the host cannot be reached',
};

const OWN_ENVELOPE: Envelope = { coding: 'binary', route: OWN_STATION };
const ROUTE_KEYS = Object.keys(OWN_STATION) as (keyof Route)[];

const fields = (): FieldWriter => new FieldWriter('binary');
const formOf = ({ device }: DeviceAddress): number => (device === 'G' ? Subcommand.extended : 0);

/**
 * Methods throw `McError` for an end code, and `LinkError`. A 3E reply does not say which request it answers, so one
 * request is out at a time, and any doubt drops the connection. The next call makes another; nothing is sent twice.
 */
export class McClient {
  private socket: Socket | undefined;
  private waiting: { take(chunk: Buffer): void; fail(why: string): void } | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private isClosed = false;
  /** A new one each time, so that a request can tell whether it was made before. */
  private hungUp = { why: '' };
  private idle: NodeJS.Timeout | undefined;
  private readonly timeoutMs: number;

  constructor(private readonly options: McOptions) {
    this.timeoutMs = options.timeoutMs ?? TIMEOUT_MS;
  }

  readWords(block: Block): Promise<Buffer> {
    const form = formOf(block);
    return this.request(Command.batchRead, form, fields().device(block, form).number(block.words, 2), block.words * 2);
  }

  /** All from one scan. Gives their words end to end. */
  readBlocks(wordBlocks: readonly Block[], bitBlocks: readonly Block[]): Promise<Buffer> {
    const blocks = [...wordBlocks, ...bitBlocks];
    const form = Math.max(0, ...blocks.map(formOf));
    const data = fields().number(wordBlocks.length, 1).number(bitBlocks.length, 1);
    for (const block of blocks) data.device(block, form).number(block.words, 2);
    return this.request(Command.blockRead, form, data, 2 * blocks.reduce((sum, { words }) => sum + words, 0));
  }

  async writeWords(write: WordsWrite): Promise<void> {
    const form = formOf(write);
    const data = fields()
      .device(write, form)
      .number(write.bytes.length / 2, 2);
    await this.request(Command.batchWrite, form, data.values(write.bytes), 0);
  }

  async writeBlocks(writes: readonly WordsWrite[]): Promise<void> {
    const data = fields().number(writes.length, 1).number(0, 1);
    for (const write of writes)
      data
        .device(write)
        .number(write.bytes.length / 2, 2)
        .values(write.bytes);
    await this.request(Command.blockWrite, 0, data, 0);
  }

  async writeBits(bits: readonly (DeviceAddress & { readonly level: number })[]): Promise<void> {
    const data = fields().number(bits.length, 1);
    for (const bit of bits) data.device(bit).number(bit.level, 1);
    await this.request(Command.randomWrite, Subcommand.bits, data, 0);
  }

  /** Remote RUN, which clears nothing and overrides no other station's STOP; STOP; PAUSE; or RESET, which needs STOP. */
  async control(command: 'run' | 'stop' | 'pause' | 'reset'): Promise<void> {
    const data = fields().number(NORMAL_EXECUTION, 2);
    await this.request(Command[command], 0, command === 'run' ? data.number(0, 2) : data, 0);
  }

  /** Sends a whole 3E or 4E frame of either coding, and gives the whole reply, whatever its end code. */
  relay(frame: Buffer): Promise<Buffer> {
    const envelope = readEnvelope(new FieldReader(frame, frame[0] < Subheader.request ? 'ascii' : 'binary'));
    return this.inTurn(async (socket) => (await this.send(socket, frame, envelope)).frame);
  }

  /** Fails the request that is out and those that wait. The next one connects again. */
  hangUp(why: string): void {
    this.hungUp = { why };
    this.drop(this.socket, why);
  }

  close(): void {
    this.isClosed = true;
    clearTimeout(this.idle);
    this.hangUp('the client was closed');
  }

  private request(command: number, subcommand: number, data: FieldWriter, replyBytes: number): Promise<Buffer> {
    return this.inTurn((socket) => this.exchange(socket, this.frameOf(command, subcommand, data), replyBytes));
  }

  private inTurn(use: (socket: Socket) => Promise<Buffer>): Promise<Buffer> {
    const { hungUp } = this;
    const reply = this.turn.then(async () => {
      const socket = hungUp === this.hungUp ? (this.socket ?? (await this.open())) : undefined;
      if (hungUp !== this.hungUp) throw new LinkError(this.hungUp.why);
      if (!socket || socket.destroyed) throw new LinkError(CAUSES.ECONNRESET);
      return use(socket);
    });
    this.turn = reply.then(this.rest, this.rest);
    return reply;
  }

  private readonly rest = (): void => {
    const { idleMs } = this.options;
    if (idleMs === undefined || this.isClosed) return;
    this.idle ??= setTimeout(() => this.waiting ?? this.drop(this.socket, 'it was idle'), idleMs).unref();
    this.idle.refresh();
  };

  private async open(): Promise<Socket> {
    if (this.isClosed) throw new LinkError('the client was closed');
    const { host, port, password } = this.options;
    const socket = (this.socket = connect({ host, port, noDelay: true }));
    socket
      .on('data', (chunk) =>
        this.waiting && socket === this.socket ? this.waiting.take(chunk) : this.drop(socket, 'it spoke unasked'),
      )
      .on('error', (error: NodeJS.ErrnoException) => this.drop(socket, CAUSES[error.code ?? ''] ?? error.message))
      .on('end', () => this.drop(socket, 'it closed the connection'));
    try {
      await this.wait(socket, 'no connection', (done) => {
        socket.once('connect', () => done(socket));
        return () => undefined;
      });
      if (password)
        await this.exchange(
          socket,
          this.frameOf(Command.unlock, 0, fields().number(password.length, 2).text(password)),
          0,
        );
      return socket;
    } catch (error) {
      this.drop(socket, 'it could not be opened');
      // The caller's own request has not left.
      throw error instanceof LinkError ? new LinkError(error.message) : error;
    }
  }

  private frameOf(command: number, subcommand: number, data: FieldWriter): Buffer {
    const body = fields().number(command, 2).number(subcommand, 2).raw(data.bytes()).bytes();
    // The CPU should give up first, and say so.
    const timer = Math.max(1, Math.floor(this.timeoutMs / TIMER_UNIT_MS) - 1);
    return writeFrame(Subheader.request, OWN_ENVELOPE, timer, body);
  }

  private async exchange(socket: Socket, frame: Buffer, replyBytes: number): Promise<Buffer> {
    const { endCode, rest } = await this.send(socket, frame, OWN_ENVELOPE, replyBytes);
    if (endCode !== EndCode.ok) throw new McError(endCode);
    return rest;
  }

  private send(socket: Socket, frame: Buffer, envelope: Envelope, replyBytes?: number): Promise<Reply> {
    return this.wait<Reply>(socket, 'no reply', (done) => {
      let received: Buffer | undefined;
      socket.write(frame);
      return (chunk) => {
        received = received ? Buffer.concat([received, chunk]) : chunk;
        const reply = parseReply(received, envelope, replyBytes);
        if (typeof reply === 'string') this.drop(socket, reply);
        else if (reply) done(reply);
      };
    });
  }

  /** `start` gives what takes the data that arrives. */
  private wait<Result>(
    socket: Socket,
    lack: string,
    start: (done: (result: Result) => void) => (chunk: Buffer) => void,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.drop(socket, `${lack} within ${this.timeoutMs / 1000} s`), this.timeoutMs);
      const end = (): void => {
        clearTimeout(timer);
        this.waiting = undefined;
      };
      this.waiting = {
        take: start((result) => {
          end();
          resolve(result);
        }),
        fail(why) {
          end();
          reject(new LinkError(why, true));
        },
      };
    });
  }

  private drop(socket: Socket | undefined, why: string): void {
    socket?.destroy();
    if (socket !== this.socket) return;
    this.socket = undefined;
    this.waiting?.fail(why);
  }
}

interface Reply {
  readonly frame: Buffer;
  readonly endCode: number;
  readonly rest: Buffer;
}

const MISMATCH = 'its reply does not match the request';
const notAFrame = (coding: Coding): string =>
  `its reply is not ${coding === 'ascii' ? 'an ASCII' : 'a binary'} 3E frame; ` +
  `set the port to MC protocol, TCP, ${coding === 'ascii' ? 'ASCII' : 'binary'} code`;

/** Nothing while it is incomplete, and what is wrong when it does not answer the request. */
function parseReply(frame: Buffer, asked: Envelope, replyBytes?: number): Reply | string | undefined {
  const length = frameLength(frame, asked.coding, Subheader.reply);
  if (length === 0) return notAFrame(asked.coding);
  if (length === undefined || frame.length < length) return undefined;
  const reader = new FieldReader(frame, asked.coding);
  try {
    const { serial, route } = readEnvelope(reader);
    if (frame.length > length || serial !== asked.serial) return MISMATCH;
    if (ROUTE_KEYS.some((key) => route[key] !== asked.route[key])) return MISMATCH;
    const endCode = reader.number(2);
    if (endCode === EndCode.ok && replyBytes !== undefined && reader.left !== replyBytes)
      return `its reply holds ${reader.left} bytes of data where ${replyBytes} were due`;
    return { frame, endCode, rest: reader.raw(reader.left) };
  } catch {
    return MISMATCH;
  }
}
