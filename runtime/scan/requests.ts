// What the outside may ask of the CPU.
import { sizeOf } from '../memory/data-types';
import { Shape, type Location } from '../memory/location';
import type { Place } from './device-access';

/**
 * Raw values are little-endian bytes, `sizeOf(location.type)` of them: one byte, 0 or 1, for a BOOL, and two or four
 * for digits. An ARRAY type covers a run of devices. A write may be shorter than its type, as a string is.
 */
export interface DeviceWrite {
  readonly location: Location;
  readonly bytes: Uint8Array;
}

export type Refusal =
  'real-input' | 'pulse-output' | 'shared-memory' | 'stop-error' | 'not-stopped' | 'too-large' | 'no-answer';

const REASONS: Readonly<Record<Refusal, string>> = {
  'real-input': 'a real input feeds it',
  'pulse-output': 'a PLSY or PWM drives it; turn that instruction off first',
  'shared-memory': "of CPU shared memory, only the own CPU's G2048-G4095 and G10000-G24335 can be written",
  'stop-error': 'an error stopped the CPU, and only a reset clears it',
  'not-stopped': 'the CPU must be in STOP',
  'too-large': 'the request is too large',
  'no-answer': 'the scan thread does not answer',
};

/** A request that changed nothing. */
export class RequestRefused extends Error {
  constructor(
    readonly reason: Refusal,
    /** For a write, the index of the write that was refused. */
    readonly item = 0,
  ) {
    super(REASONS[reason]);
  }
}

/** Checks that `length` bytes of a value stay inside its device or label. */
export function placeOf(location: Location, length = sizeOf(location.type)): Place {
  const { shape, address, detail } = location;
  const place = { shape, address, detail, length };
  if (address + spanOf(place) > location.end)
    throw new RangeError('the value runs past the end of its device or label');
  return place;
}

/** The bytes of device memory that it covers. */
export function spanOf({ shape, detail, length }: Place): number {
  if (shape === Shape.digits) return detail * 4;
  return shape === Shape.wordBit ? (detail + length + 7) >> 3 : length;
}
