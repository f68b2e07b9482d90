// Runs of devices, as one binary request. Being one, it is served between the same two scans of the other CPU.
import type { Run, RunWrite } from '../../common/runs';
import { isBitDevice, type DeviceAddress } from '../../mc/device-codes';
import { EndCode, McError } from '../../mc/end-codes';
import { FieldWriter, Subcommand, type FieldReader } from '../../mc/fields';
import { Command } from '../../mc/frame';

export interface Onward {
  readonly command: number;
  readonly subcommand: number;
  readonly data: Uint8Array;
}

const LAST_NUMBER = 0xffffff;
const READS = { batch: Command.batchRead, random: Command.randomRead, block: Command.blockRead };
const WRITES = { batch: Command.batchWrite, random: Command.randomWrite, block: Command.blockWrite };

function addressOf({ device, first, head }: Run): DeviceAddress {
  if (first > LAST_NUMBER) throw new McError(EndCode.pastLastAddress);
  return { device, number: first, unit: head === undefined ? undefined : head / 16 };
}

/** The kind of command, and the runs in the groups that it counts: words and double words, or word and bit blocks. */
function arrange<Each extends Run>(runs: readonly Each[]): [keyof typeof READS, (readonly Each[])[]] {
  if (runs.length === 1) return ['batch', [runs]];
  if (runs[0].unit === 'bit') return ['random', [runs]];
  if (runs.every(({ count }, at) => count <= 2 && count >= (runs[at - 1]?.count ?? 1)))
    return ['random', [1, 2].map((words) => runs.filter(({ count }) => count === words))];
  return ['block', [false, true].map((isBits) => runs.filter(({ device }) => isBitDevice(device) === isBits))];
}

function encode(runs: readonly (Run | RunWrite)[], commands: typeof READS | typeof WRITES): Onward {
  const [kind, groups] = arrange(runs);
  const isBits = runs[0].unit === 'bit';
  const isExtended = runs.some(({ device }) => device === 'G');
  const subcommand = (isBits ? Subcommand.bits : 0) | (isExtended ? Subcommand.extended : 0);
  const fields = new FieldWriter('binary');
  if (kind !== 'batch') for (const { length } of groups) fields.number(length, 1);
  for (const run of groups.flat()) {
    fields.device(addressOf(run), subcommand);
    if (kind !== 'random') fields.number(run.count, 2);
    if (!('data' in run)) continue;
    if (isBits && kind === 'batch') fields.bits(run.data);
    else fields.raw(run.data);
  }
  return { command: commands[kind], subcommand, data: fields.bytes() };
}

export const readRequest = (runs: readonly Run[]): Onward => encode(runs, READS);
export const writeRequest = (runs: readonly RunWrite[]): Onward => encode(runs, WRITES);

/** Takes the reply to `readRequest`, and gives the values in the order of `runs`. */
export function valuesOf(runs: readonly Run[], reply: FieldReader): Uint8Array[] {
  const sent = arrange(runs)[1].flat();
  const values = sent.map(({ unit, count }) => (unit === 'bit' ? reply.bits(count) : reply.values(count)));
  return runs.map((run) => values[sent.indexOf(run)]);
}
