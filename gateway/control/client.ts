// Loaded by the quick commands, so it must not import the compiler, the project loader or a driver.
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { connect, type Socket } from 'node:net';
import { reasonOf } from '../../drivers/errors';
import { CommandError, Exit } from '../common/command-error';
import { ShortSocketPath, signpostAddress, stateDirectory, type Signpost } from './address';
import {
  encodeLine,
  IDLE_MS,
  MAX_REPLY_BYTES,
  MAX_REQUEST_BYTES,
  readLines,
  type Operation,
  type Operations,
  type Reply,
} from './protocol';

const SILENCE_MS = 15_000;
/** A large project on a small Pi. */
const COMPILE_MS = 300_000;
const MAX_SIGNPOST_BYTES = 32 * 1024;
const QUESTIONS: readonly Operation[] = [
  'read',
  'inspect',
  'status',
  'errors',
  'describe',
  'record',
  'watch',
  'changes',
  'unwatch',
  'capture',
  'samples',
];
const NOBODY_THERE = ['ENOENT', 'ENOTDIR', 'ECONNREFUSED'];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

export function realProjectDir(dir: string): string {
  try {
    return realpathSync.native(dir);
  } catch (error) {
    const why = codeOf(error) === 'ENOENT' ? 'there is no such folder' : `it cannot be opened (${codeOf(error)})`;
    throw new CommandError(`${dir}: ${why}`, Exit.usage);
  }
}

/** Sends one request to the gateway that runs `dir`, and gives its result. */
export async function request<Op extends Operation>(
  dir: string,
  op: Op,
  fields: Operations[Op]['request'],
): Promise<Operations[Op]['result']> {
  const client = new ControlClient(dir);
  try {
    return await client.request(op, fields);
  } finally {
    client.close();
  }
}

/**
 * A lasting connection to the gateway that runs a folder. The request after a loss makes a new one, unless the lost
 * one owned forces: those are gone, and their maker must not go on as if they held.
 */
export class ControlClient {
  readonly project: string;
  private link: { readonly socket: Socket; readonly lines: AsyncGenerator<string, void> } | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  /** Runs from the first owned force on, since the gateway drops a silent client. */
  private heartbeat: NodeJS.Timeout | undefined;
  private isClosed = false;

  constructor(dir: string) {
    this.project = realProjectDir(dir);
  }

  request<Op extends Operation>(op: Op, fields: Operations[Op]['request']): Promise<Operations[Op]['result']> {
    const result = this.turn.then(() => this.exchange(op, fields));
    this.turn = result.catch(() => undefined);
    return result as Promise<Operations[Op]['result']>;
  }

  close(): void {
    this.isClosed = true;
    clearInterval(this.heartbeat);
    this.link?.socket.destroy();
  }

  private async exchange(op: Operation, fields: object): Promise<unknown> {
    const line = encodeLine({ op, project: this.project, ...fields });
    if (Buffer.byteLength(line) > MAX_REQUEST_BYTES) {
      throw new CommandError(`the request is longer than ${MAX_REQUEST_BYTES} bytes; name fewer devices`, Exit.usage);
    }
    if (!this.link?.socket.writable) {
      if (this.heartbeat) throw new CommandError('the connection to the gateway was lost, and its forces with it');
      const socket = (await findGateway(this.project)).on('error', () => {});
      this.link = { socket, lines: readLines(socket, MAX_REPLY_BYTES) };
    }
    const { socket, lines } = this.link;
    if (this.isClosed) socket.destroy();
    socket.write(line);
    const isQuestion = QUESTIONS.includes(op) || ('act' in fields && fields.act === 'look');
    const doubt = isQuestion ? '' : '; a change may or may not have been made';
    const reply = await nextMessage<Reply>(socket, lines, op === 'reload' ? COMPILE_MS : SILENCE_MS, doubt);
    if ('error' in reply) throw new CommandError(reply.error);
    const ownsForces = op === 'play' || op === 'begin' || (op === 'force' && 'owned' in fields && fields.owned);
    if (ownsForces && !this.isClosed)
      this.heartbeat ??= setInterval(() => void this.request('status', {}).catch(() => undefined), IDLE_MS / 4).unref();
    return reply.result;
  }
}

/** What the project's signpost says, or nothing when no gateway holds it. */
export async function readSignpost(project: string): Promise<Signpost | undefined> {
  const socket = await tryConnect(signpostAddress(project));
  return socket && nextMessage<Signpost>(socket, readLines(socket, MAX_SIGNPOST_BYTES)).finally(() => socket.destroy());
}

/** A connection to the control socket in this folder, or nothing when no gateway listens there. */
export async function connectIn(stateDir: string): Promise<Socket | undefined> {
  let short: ShortSocketPath | undefined;
  try {
    short = new ShortSocketPath(stateDir);
    return await tryConnect(short.path);
  } catch (error) {
    if (NOBODY_THERE.includes(codeOf(error))) return undefined;
    if (codeOf(error) !== 'EACCES') throw error;
    throw new CommandError(
      `the control socket in ${stateDir} belongs to another user; run this as that user, or with sudo`,
    );
  } finally {
    short?.release();
  }
}

async function findGateway(project: string): Promise<Socket> {
  const signpost = await readSignpost(project);
  // A gateway in another network namespace, such as a container's, shows no signpost here.
  const places = signpost
    ? [signpost.stateDir]
    : [false, true].map((simulated) => stateDirectory(project, simulated, process.env));
  for (const place of places) {
    const socket = await connectIn(place);
    if (socket) return socket;
  }
  throw new CommandError(
    signpost
      ? `the gateway for ${project} (process ${signpost.pid}) is starting or stopping; try again`
      : `no gateway is running for ${project}; start one with: rungate run`,
  );
}

async function tryConnect(path: string): Promise<Socket | undefined> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    if (NOBODY_THERE.includes(codeOf(error))) return undefined;
    throw error;
  }
}

async function nextMessage<Message>(
  socket: Socket,
  lines: AsyncGenerator<string, void>,
  silenceMs = SILENCE_MS,
  doubt = '',
): Promise<Message> {
  const timer = setTimeout(() => socket.destroy(new Error(`silent for ${silenceMs / 1000} s`)), silenceMs);
  let why = 'it closed the connection';
  try {
    const line = await lines.next();
    if (!line.done) return JSON.parse(line.value) as Message;
  } catch (error) {
    why = reasonOf(error);
  } finally {
    clearTimeout(timer);
  }
  socket.destroy();
  throw new CommandError(`the gateway did not answer (${why})${doubt}`);
}
