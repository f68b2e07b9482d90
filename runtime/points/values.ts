// A value has three forms: the text that a person writes, a `Value`, and the raw bytes that requests carry.
import { decode, encode } from 'iconv-lite';
import { parseDuration } from '../duration';
import { elementCount, sizeOf, type DataType, type Scalar } from '../memory/data-types';
import { Shape } from '../memory/location';
import type { DeviceWrite } from '../scan/requests';
import { PointError, type Point } from './point';

/** A bit is 0 or 1, and a TIME milliseconds. An array is flat, its last dimension varying fastest. */
export type Value = number | string | readonly Value[] | { readonly [member: string]: Value };

export interface PointWrite extends DeviceWrite {
  readonly location: Point;
}

const TRUTHS = new Map(Object.entries({ true: 1, on: 1, yes: 1, false: 0, off: 0, no: 0 }));
const HEXADECIMAL = /^(?:H|0X|16#)([0-9A-F]+)$/i;
const DECIMAL = /^[KE]?([+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?)$/i;
const plain = (text: string): string => text.normalize('NFKC').trim();

/** `true`, `on` or `yes` as 1 and their opposites as 0, in any letter case. */
export function parseTruth(text: string): number | undefined {
  return TRUTHS.get(plain(text).toLowerCase());
}

/** Reads `-5`, `1.5e3`, `K10`, `E1.5`, `H1F`, `0x1F` or `16#1F`. Leading zeros never mean octal. */
export function parseNumber(text: string): number | undefined {
  const hexadecimal = HEXADECIMAL.exec(plain(text));
  const value = hexadecimal ? parseInt(hexadecimal[1], 16) : Number(DECIMAL.exec(plain(text))?.[1]);
  return Number.isFinite(value) ? value : undefined;
}

export function isReal(point: Point): boolean {
  return point.type.kind === 'REAL' || point.type.kind === 'LREAL';
}

function bitWidth(point: Point): number {
  if (point.type.kind === 'BOOL') return 1;
  return point.shape === Shape.digits ? point.detail * 4 : sizeOf(point.type) * 8;
}

/** The least and the greatest value that reading a bit or an integer can give. */
export function integerRange(point: Point): [least: number, greatest: number] {
  const { kind } = point.type;
  const bits = bitWidth(point);
  const signed = (kind === 'INT' || kind === 'DINT' || kind === 'TIME') && bits === sizeOf(point.type) * 8;
  return signed ? [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1] : [0, 2 ** bits - 1];
}

/** The number that `text` means for this point, before any check of its range. */
export function numberFor(point: Point, text: string): number {
  const { type } = point;
  if (type.kind === 'ARRAY') throw new PointError(`${point.text} is an array. Give a list, or name one element.`);
  if (type.kind === 'STRUCT') throw new PointError(`${point.text} is a ${type.name}. Name one of its members.`);
  if (type.kind === 'STRING') throw new PointError(`${point.text} holds text, not a number.`);
  const truth = parseTruth(text);
  if (truth !== undefined && point.contact !== undefined) {
    throw new PointError(`${point.text} is the current value. The contact is ${point.contact}.`);
  }
  const duration = type.kind === 'TIME' ? parseDuration(text.replace(/^T#/i, '')) : undefined;
  const value = truth ?? (duration === undefined ? parseNumber(text) : duration / 1000);
  if (value !== undefined) return value;
  const forms = type.kind === 'BOOL' ? '0, 1, true or false' : 'a number such as 5, K10 or H1F';
  throw new PointError(`${point.text} takes ${forms}, not "${text}".`);
}

/**
 * What reading the point would give once `text` has been written to it. Throws when that would lose anything.
 * A word takes any 16-bit pattern, so -1, 65535 and HFFFF are one value. A label's declared sign is held to, though,
 * unless the text is hexadecimal or `byPattern` is set.
 */
export function parseValue(point: Point, text: string, byPattern = !point.declared): number | string {
  if (point.type.kind === 'STRING') return text;
  const value = numberFor(point, text);
  if (point.type.kind === 'LREAL') return value;
  if (point.type.kind === 'REAL') {
    const single = Math.fround(value);
    if (Number.isFinite(single) && (single !== 0 || value === 0)) return shortest(single);
    throw new PointError(`${point.text} is a 32-bit real, which cannot hold ${text}.`);
  }
  const bits = bitWidth(point);
  const [least, greatest] = integerRange(point);
  const anyPattern = (byPattern || HEXADECIMAL.test(plain(text))) && bits % 16 === 0;
  const [from, to] = anyPattern ? [-(2 ** (bits - 1)), 2 ** bits - 1] : [least, greatest];
  if (!Number.isInteger(value) || value < from || value > to) {
    const holds = bits === 1 ? '0 or 1' : `a whole number from ${from} to ${to}`;
    const wider = Number.isInteger(value) ? 'dint' : 'real';
    const hint = point.shape === Shape.words && !point.text.includes(':') && !point.declared;
    throw new PointError(`${point.text} holds ${holds}, not ${text}.${hint ? ` See ${point.text}:${wider}.` : ''}`);
  }
  // Adding 0 turns -0 into 0.
  return value < least ? value + 2 ** bits : value > greatest ? value - 2 ** bits : value + 0;
}

/** The request that writes `text` to the point. `encoding` is `CpuSettings.stringEncoding`. */
export function encodeValue(point: Point, text: string, encoding: string): PointWrite {
  if (point.constant) throw new PointError(`${point.text} is a constant.`);
  const value = parseValue(point, text);
  if (typeof value === 'string') return { location: point, bytes: encodeText(point, value, encoding) };
  const bytes = new Uint8Array(sizeOf(point.type));
  if (point.type.kind === 'REAL') viewOf(bytes).setFloat32(0, value, true);
  else if (point.type.kind === 'LREAL') viewOf(bytes).setFloat64(0, value, true);
  else bytes.forEach((_, byte) => (bytes[byte] = value >> (byte * 8)));
  return { location: point, bytes };
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The text and its closing 0, filled to a whole word. */
function encodeText(point: Point, text: string, encoding: string): Uint8Array {
  const encoded = encode(text, encoding);
  if (encoded.includes(0) || decode(encoded, encoding) !== text) {
    throw new PointError(`${point.text} cannot hold "${text}" in ${encoding}. See cpu.string_encoding.`);
  }
  const room = point.type.kind === 'STRING' ? point.type.length : 0;
  if (encoded.length > room) throw new PointError(`${point.text} holds ${room} bytes of text, not ${encoded.length}.`);
  const bytes = new Uint8Array((encoded.length + 2) & ~1);
  bytes.set(encoded);
  return bytes;
}

/** The value in the bytes that a read of this type gave. */
export function decodeValue({ type }: { readonly type: DataType }, bytes: Uint8Array, encoding: string): Value {
  const decodePart = (part: DataType, offset: number): Value =>
    decodeValue({ type: part }, bytes.subarray(offset, offset + sizeOf(part)), encoding);
  switch (type.kind) {
    case 'ARRAY':
      return Array.from({ length: elementCount(type) }, (_, at) => decodePart(type.element, at * sizeOf(type.element)));
    case 'STRUCT':
      return Object.fromEntries(
        [...type.members.values()].map((each) => [each.name, decodePart(each.type, each.offset)]),
      );
    case 'STRING': {
      const end = bytes.indexOf(0);
      return decode(Buffer.from(bytes.subarray(0, end < 0 ? bytes.length : end)), encoding);
    }
    case 'BOOL':
      return bytes[0];
    case 'REAL':
      return shortest(numberAt(type.kind, viewOf(bytes), 0));
    default:
      return numberAt(type.kind, viewOf(bytes), 0);
  }
}

/** A bit or a number among raw bytes. A REAL is exact, and not yet the decimal that people read. */
export function numberAt(kind: Scalar, view: DataView, at: number): number {
  switch (kind) {
    case 'BOOL':
      return view.getUint8(at);
    case 'INT':
      return view.getInt16(at, true);
    case 'WORD':
      return view.getUint16(at, true);
    case 'DINT':
    case 'TIME':
      return view.getInt32(at, true);
    case 'DWORD':
      return view.getUint32(at, true);
    case 'REAL':
      return view.getFloat32(at, true);
    case 'LREAL':
      return view.getFloat64(at, true);
  }
}

/** The shortest decimal that means this 32-bit real: 0.1, not 0.10000000149. */
export function shortest(single: number): number {
  for (let digits = 1; digits <= 9 && single !== 0; digits++) {
    const candidate = Number(single.toPrecision(digits));
    if (Math.fround(candidate) === single) return candidate;
  }
  return single;
}
