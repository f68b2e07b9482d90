// The 3E and 4E commands that read and write devices and buffer memory.
import { withFields } from '../../runtime/with-fields';
import type { Run, RunWrite } from '../common/runs';
import { EndCode, McError } from '../mc/end-codes';
import { asBit, Subcommand, type FieldReader } from '../mc/fields';
import { Command, Limit } from '../mc/frame';
import { runOf } from './device-run';
import { checkCount, type CommandHandler, type Request } from './request';

const { bits, wide, extended } = Subcommand;
const IN_WORDS = [0, wide, extended, extended | wide];
const IN_WORDS_OR_BITS = IN_WORDS.flatMap((form) => [form, form | bits]);

/** What a word and a double word count against the limit of a random write. */
const RANDOM_WRITE = { word: 12, double: 14, limit: 1920 };

const repeat = <Item>(length: number, next: (at: number) => Item): Item[] =>
  Array.from({ length }, (_, at) => next(at));

/** Checks that the request has ended. */
function read({ devices, data }: Request, runs: readonly Run[]): Promise<Uint8Array[]> {
  data.end();
  return devices.read(runs);
}

function write({ devices, data, client }: Request, runs: readonly RunWrite[]): Promise<void> {
  data.end();
  return devices.write(runs, client.source);
}

function batch({ data, subcommand }: Request): Run {
  const address = data.device(subcommand);
  const count = data.number(2);
  return subcommand & bits
    ? runOf(address, checkCount(count, Limit.bits, EndCode.bitCount), 'bit')
    : runOf(address, checkCount(count, Limit.words, EndCode.wordCount), 'word');
}

async function batchRead(request: Request): Promise<void> {
  const run = batch(request);
  const [values] = await read(request, [run]);
  if (run.unit === 'bit') request.reply.bits(values);
  else request.reply.values(values);
}

function batchWrite(request: Request): Promise<void> {
  const run = batch(request);
  const data = run.unit === 'bit' ? request.data.bits(run.count) : request.data.values(run.count);
  return write(request, [withFields(run, { data })]);
}

/** Words, then double words. */
function randomRuns({ data, subcommand }: Request): Run[] {
  const words = data.number(1);
  const count = checkCount(words + data.number(1), Limit.randomReads, EndCode.randomWordCount);
  return repeat(count, (at) => runOf(data.device(subcommand), at < words ? 1 : 2, 'word'));
}

async function randomRead(request: Request, runs: readonly Run[] = randomRuns(request)): Promise<void> {
  for (const value of await read(request, runs)) request.reply.values(value, value.length === 2 ? 2 : 4);
}

async function registerMonitor(request: Request): Promise<void> {
  const runs = randomRuns(request);
  // A device that does not exist is refused now, and the earlier list stays.
  await read(request, runs);
  const session = request.station.sessions.open(request.client);
  (session.monitors ??= new Map()).set(request.devices.name, runs);
}

function monitor(request: Request): Promise<void> {
  const runs = request.station.sessions.find(request.client)?.monitors?.get(request.devices.name);
  if (!runs) throw new McError(EndCode.noMonitor);
  return randomRead(request, runs);
}

function randomBits({ data, subcommand }: Request): RunWrite[] {
  return repeat(checkCount(data.number(1), Limit.randomBits, EndCode.randomBitCount), () =>
    withFields(runOf(data.device(subcommand), 1, 'bit'), {
      data: Uint8Array.of(asBit(data.number(subcommand & wide ? 2 : 1))),
    }),
  );
}

function randomWords({ data, subcommand }: Request): RunWrite[] {
  const [words, doubles] = [data.number(1), data.number(1)];
  checkCount(words * RANDOM_WRITE.word + doubles * RANDOM_WRITE.double, RANDOM_WRITE.limit, EndCode.randomWordCount);
  return repeat(words + doubles, (at) => {
    const run = runOf(data.device(subcommand), at < words ? 1 : 2, 'word');
    return withFields(run, { data: data.values(1, run.count * 2) });
  });
}

function randomWrite(request: Request): Promise<void> {
  return write(request, request.subcommand & bits ? randomBits(request) : randomWords(request));
}

/** Blocks of word devices, then blocks of bit devices. Both are counted in words. */
function blocks<Block>({ data, subcommand }: Request, complete: (run: Run) => Block): Block[] {
  let room: number = Limit.words;
  return repeat(checkCount(data.number(1) + data.number(1), Limit.blocks, EndCode.randomWordCount), () => {
    const run = runOf(data.device(subcommand), checkCount(data.number(2), room, EndCode.wordCount), 'word');
    room -= run.count;
    return complete(run);
  });
}

async function blockRead(request: Request): Promise<void> {
  const runs = blocks(request, (run) => run);
  for (const values of await read(request, runs)) request.reply.values(values);
}

function blockWrite(request: Request): Promise<void> {
  const runs = blocks(request, (run) => withFields(run, { data: request.data.values(run.count) }));
  return write(request, runs);
}

/** Buffer memory is addressed in bytes here, but only whole words are served. */
function moduleRun(data: FieldReader): Run {
  const address = data.number(4);
  const bytes = checkCount(data.number(2), Limit.words * 2, EndCode.wordCount);
  if (address % 2 !== 0 || bytes % 2 !== 0) throw new McError(EndCode.badRequest);
  return runOf({ device: 'G', number: address / 2, unit: data.number(2) }, bytes / 2, 'word');
}

async function moduleRead(request: Request): Promise<void> {
  const [values] = await read(request, [moduleRun(request.data)]);
  request.reply.values(values, 1);
}

function moduleWrite(request: Request): Promise<void> {
  const run = moduleRun(request.data);
  return write(request, [withFields(run, { data: request.data.values(run.count * 2, 1) })]);
}

export const DEVICE_COMMANDS: readonly (readonly [number, CommandHandler])[] = [
  [Command.batchRead, { subcommands: IN_WORDS_OR_BITS, serve: batchRead }],
  [Command.batchWrite, { subcommands: IN_WORDS_OR_BITS, serve: batchWrite }],
  [Command.randomRead, { subcommands: IN_WORDS, serve: randomRead }],
  [Command.randomWrite, { subcommands: IN_WORDS_OR_BITS, serve: randomWrite }],
  [Command.registerMonitor, { subcommands: IN_WORDS, serve: registerMonitor }],
  [Command.monitor, { subcommands: [0], serve: monitor }],
  [Command.blockRead, { subcommands: IN_WORDS, serve: blockRead }],
  [Command.blockWrite, { subcommands: IN_WORDS, serve: blockWrite }],
  [Command.moduleRead, { subcommands: [0], serve: moduleRead }],
  [Command.moduleWrite, { subcommands: [0], serve: moduleWrite }],
];
