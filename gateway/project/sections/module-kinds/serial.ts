// An ASCII device on a serial port: frames for the program, or a relay board's commands behind X and Y.
import type { z } from 'zod';
import { formatDevice } from '../../../../runtime/memory/devices';
import { alignUp } from '../../../../runtime/memory/layout';
import { FRAME_MODULE, frameRuns, type SerialPlan } from '../../../../runtime/modules/serial-plan';
import type { ModuleRun } from '../../../../runtime/scan/io-plan';
import { SLOT_POINTS } from '../../../../runtime/memory/slot-set';
import { duration, flag, integer, keys, list, text, verbatim, word } from '../../yaml/fields';
import { itemsOf, part, type Placed } from '../../yaml/place';
import { rs485Schema } from '../buses';
import {
  claimSlots,
  claimSlotsAndSignals,
  COMMON_KEYS,
  moduleKind,
  onLossSchema,
  type Module,
  type ModuleContext,
} from './kind';

export const serialBytes = verbatim('text, such as "OK\\r\\n"').refine(
  (written) => written !== '' && [...written].every((character) => character <= '\xff'),
  'expected one or more bytes. Write any that is not ASCII as \\xNN, in double quotes.',
);

const time = duration({ minUs: 1000, maxUs: 3_600_000_000 });
const offset = integer(0, 255);
const BOARD_KEYS = ['timeout', 'retries', 'poll', 'refresh'];

const moduleSchema = keys({
  ...COMMON_KEYS,
  port: text('a serial device, such as /dev/ttyUSB0'),
  baud: integer(50, 4_000_000).default(9600),
  data_bits: integer(7, 8).default(8),
  parity: word(['none', 'even', 'odd']).default('none'),
  stop_bits: integer(1, 2).default(1),
  rs485: rs485Schema.optional(),
  delimiter: serialBytes
    .refine((written) => !/\\[rnx]/.test(written), 'put it in double quotes, such as "\\r\\n".')
    .optional(),
  length: integer(1, FRAME_MODULE.longestFrame).optional(),
  max_length: integer(1, FRAME_MODULE.longestFrame).default(128),
  gap: time.default(100_000),
  binary: flag.default(false),
  queue: integer(1, 1024).default(16),
  on_loss: onLossSchema,
  outputs: list(
    keys({ y: offset, on: serialBytes, off: serialBytes, reply: serialBytes.optional(), safe: flag.default(false) }),
  ).optional(),
  inputs: list(keys({ x: offset, ask: serialBytes, on: serialBytes, off: serialBytes })).optional(),
  timeout: time.default(200_000),
  retries: integer(0, 100).default(2),
  poll: time.default(50_000),
  refresh: time.default(1_000_000),
});

type WrittenModule = Placed<z.output<typeof moduleSchema>>;

export const serialModule = moduleKind((has) => has('port') || has('delimiter'), moduleSchema, readSerial);

function readSerial(module: WrittenModule, context: ModuleContext): Module {
  const { value, place } = module;
  const { name, at: head, on_loss: onLoss } = value;
  const serial = readLine(module, context);
  const common = { name, head, onBus: true, onLoss };
  if (place.has('outputs') || place.has('inputs'))
    return { plan: { ...common, ...readBoard(module, serial, context) } };
  const stray = BOARD_KEYS.find((key) => place.has(key));
  if (stray) place.at(stray).report(context.diagnostics, 'conflict', 'only a module with inputs or outputs has this.');
  const { typeName, points, bufferWords } = FRAME_MODULE;
  claimSlotsAndSignals(module, points, context);
  return { plan: { ...common, typeName, points, bufferWords, runs: frameRuns(serial.framing), serial } };
}

function readLine({ value, place }: WrittenModule, { buses, claims, diagnostics }: ModuleContext): SerialPlan {
  const { port, baud, parity, length, binary, queue, rs485 } = value;
  if (port !== undefined) {
    const [holder] = [...(buses ?? [])].find(([, bus]) => bus?.port === port) ?? [];
    if (holder === undefined) claims.claim(`the port ${port}`, place.at('port'));
    else place.at('port').report(diagnostics, 'conflict', `bus ${holder} already uses ${port}.`);
  }
  const clash = ['delimiter', 'max_length'].find((key) => place.has('length') && place.has(key));
  if (clash) place.at(clash).report(diagnostics, 'conflict', 'frames of a fixed length do not have this.');
  const delimiter = length === undefined ? (value.delimiter ?? '\r\n') : undefined;
  const commands = [...(value.outputs ?? []), ...(value.inputs ?? [])].flatMap((entry) => Object.values(entry ?? {}));
  if (value.data_bits === 7 && /[\x80-\xff]/.test([delimiter, ...commands].join('')))
    place.at('data_bits').report(diagnostics, 'conflict', 'a delimiter, command or reply has a byte above 127.');
  return {
    line: { port, baud, dataBits: value.data_bits as 7 | 8, parity, stopBits: value.stop_bits as 1 | 2, rs485 },
    framing: { delimiter, length: length ?? value.max_length, gapMs: value.gap / 1000, binary },
    queue,
  };
}

function readBoard(
  module: WrittenModule,
  serial: SerialPlan,
  context: ModuleContext,
): Pick<Module['plan'], 'typeName' | 'points' | 'bufferWords' | 'runs' | 'serial'> {
  const { value } = module;
  const outputs = itemsOf(part(module, 'outputs'));
  const inputs = itemsOf(part(module, 'inputs'));
  const entries = [...outputs, ...inputs];
  const runs = entries.map(({ value: entry }): ModuleRun => {
    if ('ask' in entry) return { area: 'X', offset: entry.x, count: 1, access: 'read' };
    return { area: 'Y', offset: entry.y, count: 1, access: 'write', safe: Number(entry.safe) };
  });
  const points = alignUp(Math.max(0, ...runs.map((run) => run.offset)) + 1, SLOT_POINTS);
  const hasItsSlots = claimSlots(module, points, context);
  entries.forEach(({ value: { on, off }, place }, at) => {
    if (on === off) place.report(context.diagnostics, 'conflict', 'on and off must differ.');
    if (hasItsSlots)
      context.claims.claim(formatDevice(runs[at].area === 'X' ? 'X' : 'Y', value.at + runs[at].offset), place);
  });
  const board = {
    outputs: outputs.map((each) => each.value),
    inputs: inputs.map((each) => each.value),
    timeoutMs: value.timeout / 1000,
    retries: value.retries,
    pollMs: value.poll / 1000,
    refreshMs: value.refresh / 1000,
  };
  return { typeName: 'ASCII-IO', points, bufferWords: 0, runs, serial: { ...serial, board } };
}
