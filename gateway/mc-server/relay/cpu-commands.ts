// The commands for a CPU as a whole, when that is another one. A command that has no entry here is not relayed.
import { FieldWriter } from '../../mc/fields';
import { Command } from '../../mc/frame';
import { readEcho } from '../cpu-commands';
import type { Request } from '../request';
import type { RemoteCpu } from './remote-cpu';

type Relayed = (request: Request, cpu: RemoteCpu) => Promise<void>;

const TYPE_CHARACTERS = 16;

const readType: Relayed = async ({ data, reply }, cpu) => {
  data.end();
  const request = { command: Command.readType, subcommand: 0, data: new Uint8Array() };
  await cpu.ask(request, (type) => reply.raw(type.raw(TYPE_CHARACTERS)).number(type.number(2), 2));
};

const echo: Relayed = async ({ data, reply }, cpu) => {
  const text = readEcho(data);
  const fields = new FieldWriter('binary').number(text.length, 2).raw(text);
  const back = await cpu.ask({ command: Command.echo, subcommand: 0, data: fields.bytes() }, readEcho);
  reply.number(back.length, 2).raw(back);
};

/** `sizes` are the bytes of its fields. */
function control(command: number, what: string, sizes: readonly number[]): [number, Relayed] {
  const relay: Relayed = ({ data, client }, cpu) => {
    const fields = new FieldWriter('binary');
    for (const size of sizes) fields.number(data.number(size), size);
    data.end();
    return cpu.control({ command, subcommand: 0, data: fields.bytes() }, what, client.source);
  };
  return [command, relay];
}

export const RELAYED_CPU_COMMANDS: ReadonlyMap<number, Relayed> = new Map([
  [Command.readType, readType],
  [Command.echo, echo],
  control(Command.run, 'RUN', [2, 1, 1]),
  control(Command.stop, 'STOP', [2]),
  control(Command.pause, 'PAUSE', [2]),
  control(Command.latchClear, 'a latch clear', [2]),
  control(Command.reset, 'RESET', [2]),
  control(Command.clearError, 'the clearing of the error', []),
]);
