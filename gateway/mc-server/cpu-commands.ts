// The 3E and 4E commands that address the CPU or the port as a whole.
import { EndCode, McError } from '../mc/end-codes';
import type { FieldReader } from '../mc/fields';
import { Command, Limit } from '../mc/frame';
import { checkCount, type CommandHandler, type Request } from './request';

/** A model that every Q-series driver knows, and whose devices have the sizes that are the default here. */
const CPU_TYPE = { name: 'Q03UDECPU', code: 0x0268 };

/** The first field of a remote command. */
const Execution = { normal: 1, forced: 3 } as const;
const CLEAR_MODES = [undefined, 'unlatched', 'all'] as const;

function readType({ data, reply }: Request): void {
  data.end();
  reply.text(CPU_TYPE.name.padEnd(16)).number(CPU_TYPE.code, 2);
}

export function readEcho(data: FieldReader): Buffer {
  const text = data.raw(checkCount(data.number(2), Limit.echo, EndCode.badRequest));
  data.end();
  return text;
}

function echo({ data, reply }: Request): void {
  const text = readEcho(data);
  reply.number(text.length, 2).raw(text);
}

function readExecution({ data }: Request): void {
  const execution = data.number(2);
  if (execution !== Execution.normal && execution !== Execution.forced) throw new McError(EndCode.badRequest);
}

/** For a command that has that field and no other. */
function remote(act: (request: Request) => Promise<void>): CommandHandler['serve'] {
  return (request) => {
    readExecution(request);
    request.data.end();
    return act(request);
  };
}

async function run(request: Request): Promise<void> {
  const { data, station, client } = request;
  const { access } = station;
  readExecution(request);
  const clearMode = data.number(1);
  if (clearMode >= CLEAR_MODES.length || data.number(1) !== 0) throw new McError(EndCode.badRequest);
  data.end();
  const clear = CLEAR_MODES[clearMode];
  const { mode, stopCause } = access.gateway.status();
  // After a stop error RUN is refused, and a refused request clears nothing.
  if (clear && mode !== 'run' && stopCause !== 'error') await access.clear(clear, client.source);
  await access.setMode('run', client.source);
}

function reset({ station: { access }, client }: Request): Promise<void> {
  if (access.permissions.remoteControl && access.gateway.status().mode !== 'stop') throw new McError(EndCode.needsStop);
  return access.setMode('reset', client.source);
}

function clearError({ data, station, client }: Request): Promise<void> {
  data.end();
  return station.access.clear('error', client.source);
}

function setUnlocked(isUnlocked: boolean, { data, station, client }: Request): void {
  const attempt = data.raw(data.number(2));
  data.end();
  if (!station.password) return;
  if (!station.password.admits(attempt, client)) throw new McError(EndCode.wrongPassword);
  station.sessions.open(client).isUnlocked = isUnlocked;
}

const SERVED: readonly (readonly [number, CommandHandler['serve']])[] = [
  [Command.readType, readType],
  [Command.echo, echo],
  [Command.run, run],
  [Command.stop, remote(({ station, client }) => station.access.setMode('stop', client.source))],
  [Command.pause, remote(({ station, client }) => station.access.setMode('pause', client.source))],
  [Command.latchClear, remote(({ station, client }) => station.access.clear('all', client.source))],
  [Command.reset, remote(reset)],
  [Command.clearError, clearError],
  [Command.unlock, (request) => setUnlocked(true, request)],
  [Command.lock, (request) => setUnlocked(false, request)],
];

export const CPU_COMMANDS = SERVED.map(([command, serve]): [number, CommandHandler] => [
  command,
  { subcommands: [0], serve },
]);
