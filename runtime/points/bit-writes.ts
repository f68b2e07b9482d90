// Inputs and outputs one bit at a time, however they were named.
import { formatDevice } from '../memory/devices';
import { Shape } from '../memory/location';
import { ioBitsOf } from './io-bits';
import type { Point } from './point';
import type { PointWrite } from './values';

export function levelWrite(bit: Point, level: number): PointWrite {
  return { location: bit, bytes: Uint8Array.of(level) };
}

/** As `ioBitsOf`, with a point for each. */
export function ioPointsOf(point: Point): Point[] {
  return ioBitsOf(point).map(({ device, number }, at) => ({
    text: formatDevice(device, number),
    type: { kind: 'BOOL' },
    shape: Shape.bits,
    address: point.address + at,
    detail: 0,
    end: point.end,
    device,
  }));
}

/** The write as one for each input or output that it covers: four for `K1X0`, and none for `D0`. */
export function ioWritesOf({ location, bytes }: PointWrite): PointWrite[] {
  return ioPointsOf(location).map((bit, at) => levelWrite(bit, (bytes[at >> 3] >> (at & 7)) & 1));
}
