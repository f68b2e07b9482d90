// 3E and 4E frames: a subheader, a route and a length, then a request or a reply.
import { FieldReader, FieldWriter, widthOf, type Coding } from './fields';

export const Command = {
  readType: 0x0101,
  batchRead: 0x0401,
  randomRead: 0x0403,
  blockRead: 0x0406,
  moduleRead: 0x0601,
  echo: 0x0619,
  registerMonitor: 0x0801,
  monitor: 0x0802,
  run: 0x1001,
  stop: 0x1002,
  pause: 0x1003,
  latchClear: 0x1005,
  reset: 0x1006,
  batchWrite: 0x1401,
  randomWrite: 0x1402,
  blockWrite: 0x1406,
  moduleWrite: 0x1601,
  clearError: 0x1617,
  unlock: 0x1630,
  lock: 0x1631,
} as const;

/** The most that one request may carry. */
export const Limit = { words: 960, bits: 7168, randomReads: 192, randomBits: 188, blocks: 120, echo: 960 } as const;

/** What a request's monitoring timer counts in. */
export const TIMER_UNIT_MS = 250;

export interface Route {
  readonly network: number;
  readonly pc: number;
  readonly io: number;
  readonly station: number;
}

export const OWN_STATION: Route = { network: 0, pc: 0xff, io: 0x3ff, station: 0 };

export interface Envelope {
  readonly coding: Coding;
  /** Only a 4E frame has one. */
  readonly serial?: number;
  readonly route: Route;
}

/** The first byte of a 3E frame. */
export const Subheader = { request: 0x50, reply: 0xd0 } as const;
const HAS_SERIAL = 0x04;

/** The length of the frame that `data` starts with: undefined until its header is whole, and 0 if it is no such frame. */
export function frameLength(data: Buffer, coding: Coding, subheader: number): number | undefined {
  const width = widthOf(coding);
  if (data.length < 2 * width) return undefined;
  try {
    const fields = new FieldReader(data, coding);
    const first = fields.number(1);
    if ((first & ~HAS_SERIAL) !== subheader || fields.number(1) !== 0) return 0;
    const header = (first & HAS_SERIAL ? 13 : 9) * width;
    return data.length < header ? undefined : header + new FieldReader(data, coding, header - 2 * width).number(2);
  } catch {
    return 0;
  }
}

/** Reads up to a request's monitoring timer, or a reply's end code. */
export function readEnvelope(fields: FieldReader): Envelope {
  const hasSerial = (fields.number(1) & HAS_SERIAL) !== 0;
  fields.number(1);
  const serial = hasSerial ? fields.number(2) : undefined;
  if (hasSerial) fields.number(2);
  const route = { network: fields.number(1), pc: fields.number(1), io: fields.number(2), station: fields.number(1) };
  fields.number(2);
  return { coding: fields.coding, serial, route };
}

export function writeRoute(fields: FieldWriter, { network, pc, io, station }: Route): FieldWriter {
  return fields.number(network, 1).number(pc, 1).number(io, 2).number(station, 1);
}

/** `lead` is a request's monitoring timer, or a reply's end code. `body` is what follows it, already coded. */
export function writeFrame(subheader: number, envelope: Envelope, lead: number, body: Uint8Array): Buffer {
  const { coding, serial, route } = envelope;
  const fields = new FieldWriter(coding)
    .number(serial === undefined ? subheader : subheader | HAS_SERIAL, 1)
    .number(0, 1);
  if (serial !== undefined) fields.number(serial, 2).number(0, 2);
  return writeRoute(fields, route)
    .number(2 * widthOf(coding) + body.length, 2)
    .number(lead, 2)
    .raw(body)
    .bytes();
}
