// A-compatible 1E frames: a command, a PC number and a monitoring timer, then data. No field states the length.
import { withFields } from '../../runtime/with-fields';
import type { Run, RunWrite } from '../common/runs';
import { deviceOfLetters, type DeviceAddress } from '../mc/device-codes';
import { EndCode, McError } from '../mc/end-codes';
import { asBit, FieldReader, FieldWriter, widthOf, type Coding } from '../mc/fields';
import { NEED_MORE, NOT_A_FRAME } from '../servers/protocol';
import { runOf } from './device-run';
import { checkCount, type Request } from './request';

const HEADER_BYTES = 4;
const DEVICE_BYTES = 6;
const REPLY = 0x80;

interface Command1E {
  /** Where its count lies, in bytes from the end of the header. */
  readonly countAt: number;
  /** The bytes after the header. */
  length(count: number): number;
  serve(request: Request): void | Promise<void>;
}

/** A count of 0 stands for 256. */
const countOf = (field: number): number => field || 256;

/** The code is the device's two letters, read as one number. */
function device(data: FieldReader): DeviceAddress {
  const early = data.coding === 'ascii' ? data.number(2) : undefined;
  const number = data.number(4);
  const code = early ?? data.number(2);
  const name = deviceOfLetters(String.fromCharCode(code >> 8, code & 0xff));
  if (name === undefined) throw new McError(EndCode.noDevice);
  return { device: name, number };
}

/** A fixed 0 follows it. */
function readCount(data: FieldReader): number {
  const count = countOf(data.number(1));
  if (data.number(1) !== 0) throw new McError(EndCode.wordCount);
  return count;
}

/** Bits travel in pairs, in ASCII too. */
function paired(bits: Uint8Array): Uint8Array {
  return bits.length % 2 === 0 ? bits : Uint8Array.of(...bits, 0);
}

function batchRead(unit: Run['unit']): Command1E {
  return {
    countAt: DEVICE_BYTES,
    length: () => DEVICE_BYTES + 2,
    async serve({ devices, data, reply }) {
      const [values] = await devices.read([runOf(device(data), readCount(data), unit)]);
      if (unit === 'bit') reply.bits(paired(values));
      else reply.values(values);
    },
  };
}

function batchWrite(unit: Run['unit']): Command1E {
  return {
    countAt: DEVICE_BYTES,
    length: (count) => DEVICE_BYTES + 2 + (unit === 'bit' ? (count + 1) >> 1 : count * 2),
    serve({ devices, data, client }) {
      const run = runOf(device(data), readCount(data), unit);
      const values = unit === 'bit' ? data.bits(run.count) : data.values(run.count);
      return devices.write([withFields(run, { data: values })], client.source);
    },
  };
}

function randomWrite(unit: Run['unit'], most: number): Command1E {
  return {
    countAt: 0,
    length: (count) => 2 + count * (DEVICE_BYTES + (unit === 'bit' ? 1 : 2)),
    serve({ devices, data, client }) {
      const next = (): RunWrite =>
        withFields(runOf(device(data), 1, unit), {
          data: unit === 'bit' ? Uint8Array.of(asBit(data.number(1))) : data.values(1),
        });
      const length = checkCount(readCount(data), most, EndCode.wordCount);
      return devices.write(Array.from({ length }, next), client.source);
    },
  };
}

const echo: Command1E = {
  countAt: 0,
  length: (count) => 1 + count,
  serve: ({ data, reply }) => void reply.raw(data.raw(data.left)),
};

const COMMANDS = new Map<number, Command1E>([
  [0x00, batchRead('bit')],
  [0x01, batchRead('word')],
  [0x02, batchWrite('bit')],
  [0x03, batchWrite('word')],
  [0x04, randomWrite('bit', 80)],
  [0x05, randomWrite('word', 40)],
  [0x16, echo],
]);

/** A 1E end code is one byte. After 5B come a second code and a 0. */
const ABNORMAL = 0x5b;
const Abnormal = { pcNumber: 0x10, cpu: 0x11 } as const;
const END_CODES = new Map<number, number>([
  [EndCode.ok, 0],
  [EndCode.unknownCommand, 0x50],
  [EndCode.notAscii, 0x54],
  [EndCode.notPermitted, 0x55],
  [EndCode.locked, 0x55],
  [EndCode.noDevice, 0x56],
  [EndCode.badRequest, 0x56],
  [EndCode.wordCount, 0x57],
  [EndCode.lengthMismatch, 0x57],
  [EndCode.badBit, 0x57],
  [EndCode.pastLastAddress, 0x58],
]);

/** Nothing, when the bytes do not start with a number that a 1E command could have. */
export function commandOf1E(bytes: Buffer, coding: Coding): number | undefined {
  if (coding === 'binary') return bytes[0] < 0x20 ? bytes[0] : undefined;
  const text = bytes.toString('latin1', 0, 2);
  return /^[01][\da-f]$/i.test(text) ? parseInt(text, 16) : undefined;
}

export function findCommand1E(command: number): Command1E | undefined {
  return COMMANDS.get(command);
}

export function frameLength1E(bytes: Buffer, coding: Coding): number {
  const width = widthOf(coding);
  if (bytes.length < width) return NEED_MORE;
  const command = COMMANDS.get(commandOf1E(bytes, coding) ?? -1);
  if (!command) return NOT_A_FRAME;
  const countAt = (HEADER_BYTES + command.countAt) * width;
  if (bytes.length < countAt + width) return NEED_MORE;
  try {
    return (HEADER_BYTES + command.length(countOf(new FieldReader(bytes, coding, countAt).number(1)))) * width;
  } catch {
    return NOT_A_FRAME;
  }
}

/** Starts a reply. `endCode` is that of a 3E frame. */
export function reply1E(command: number, coding: Coding, endCode: number): FieldWriter {
  const reply = new FieldWriter(coding).number(command | REPLY, 1);
  const code = END_CODES.get(endCode);
  if (code !== undefined) return reply.number(code, 1);
  const abnormal = endCode === EndCode.noStation ? Abnormal.pcNumber : Abnormal.cpu;
  return reply.number(ABNORMAL, 1).number(abnormal, 1).number(0, 1);
}
