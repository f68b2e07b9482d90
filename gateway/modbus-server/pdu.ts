// Requests and replies without their envelope: a function code and its data.
import { MOST_READ, MOST_WRITTEN } from '../../drivers/modbus/protocol';
import { isBitTable, type Table } from '../../drivers/modbus/settings';
import { withFields } from '../../runtime/with-fields';

export const Exception = { function: 1, address: 2, value: 3, failure: 4 } as const;
export type Exception = (typeof Exception)[keyof typeof Exception];

export interface Request {
  readonly table: Table;
  readonly address: number;
  readonly count: number;
  /** What to write: one byte for each coil; or two for each register, the low one first, as devices hold them. */
  readonly data?: Uint8Array;
  /** The bits of a single register that stay as they are. */
  readonly keep?: number;
}

interface FunctionCode {
  /** The length of a request without its values. Where values follow, the last of these bytes counts them. */
  readonly head: number;
  readonly counted?: boolean;
  /** For a write: how much of the request its reply repeats. */
  readonly echo?: number;
  /** Gives nothing for a quantity or a value that the specification does not allow. */
  decode(pdu: Buffer): Request | undefined;
}

const COIL_ON = 0xff00;

const packedLength = (table: Table, count: number): number => (isBitTable(table) ? (count + 7) >> 3 : 2 * count);
const lowByteFirst = (registers: Buffer): Buffer => Buffer.from(registers).swap16();

function several(table: Table, pdu: Buffer, most: number): Request | undefined {
  const count = pdu.readUInt16BE(3);
  return count >= 1 && count <= most ? { table, address: pdu.readUInt16BE(1), count } : undefined;
}

function readMany(table: Table): FunctionCode {
  return { head: 5, decode: (pdu) => several(table, pdu, MOST_READ[table]) };
}

function writeMany(table: Table): FunctionCode {
  const head = 6;
  const decode = (pdu: Buffer): Request | undefined => {
    const [request, values] = [several(table, pdu, MOST_WRITTEN[table]), pdu.subarray(head)];
    if (!request || values.length !== packedLength(table, request.count)) return undefined;
    if (!isBitTable(table)) return withFields(request, { data: lowByteFirst(values) });
    return withFields(request, {
      data: new Uint8Array(request.count).map((_, coil) => (values[coil >> 3] >> (coil & 7)) & 1),
    });
  };
  return { head, counted: true, echo: 5, decode };
}

function writeOne(table: Table, pdu: Buffer, data: Uint8Array, keep?: number): Request {
  return { table, address: pdu.readUInt16BE(1), count: 1, data, keep };
}

function writeCoil(pdu: Buffer): Request | undefined {
  const value = pdu.readUInt16BE(3);
  return value === 0 || value === COIL_ON ? writeOne('coil', pdu, Uint8Array.of(value === 0 ? 0 : 1)) : undefined;
}

function writeRegister(pdu: Buffer): Request {
  return writeOne('holding', pdu, lowByteFirst(pdu.subarray(3)));
}

function maskRegister(pdu: Buffer): Request {
  return writeOne('holding', pdu, lowByteFirst(pdu.subarray(5)), pdu.readUInt16BE(3));
}

const FUNCTIONS: Readonly<Record<number, FunctionCode | undefined>> = {
  1: readMany('coil'),
  2: readMany('discrete'),
  3: readMany('holding'),
  4: readMany('input'),
  5: { head: 5, echo: 5, decode: writeCoil },
  6: { head: 5, echo: 5, decode: writeRegister },
  15: writeMany('coil'),
  16: writeMany('holding'),
  22: { head: 7, echo: 7, decode: maskRegister },
};

const EXCEPTION_FLAG = 0x80;

export const isException = (functionCode: number): boolean => functionCode >= EXCEPTION_FLAG;
export const isWrite = (functionCode: number): boolean => FUNCTIONS[functionCode]?.echo !== undefined;

/** The length of the request that starts so, or the least that it can be. Nothing for an unknown function. */
export function requestLength(start: Buffer): number | undefined {
  const code = FUNCTIONS[start[0]];
  return code && code.head + (code.counted ? (start.at(code.head - 1) ?? 0) : 0);
}

/** The same for a reply. */
export function replyLength(start: Buffer): number | undefined {
  if (isException(start[0])) return 2;
  const code = FUNCTIONS[start[0]];
  return code && (code.echo ?? 2 + (start.at(1) ?? 0));
}

export function decodeRequest(pdu: Buffer): Request | Exception {
  const code = FUNCTIONS[pdu[0]];
  if (!code) return Exception.function;
  return (pdu.length === requestLength(pdu) ? code.decode(pdu) : undefined) ?? Exception.value;
}

export function exceptionReply(pdu: Buffer, exception: Exception): Buffer {
  return Buffer.from([pdu[0] | EXCEPTION_FLAG, exception]);
}

/** `parts` hold what was read, in the form of `Request.data`. */
export function encodeReply(pdu: Buffer, { table, count, data }: Request, parts: readonly Uint8Array[]): Buffer {
  if (data) return pdu.subarray(0, FUNCTIONS[pdu[0]]?.echo);
  const reply = Buffer.allocUnsafe(2 + packedLength(table, count)).fill(0);
  reply[0] = pdu[0];
  reply[1] = reply.length - 2;
  const packs = isBitTable(table);
  let at = 0;
  for (const part of parts) {
    for (let index = 0; index < part.length; index++, at++) {
      if (packs) reply[2 + (at >> 3)] |= (part[index] & 1) << (at & 7);
      else reply[2 + (at ^ 1)] = part[index];
    }
  }
  return reply;
}
