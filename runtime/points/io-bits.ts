import { FIXED_AREAS, liesIn } from '../memory/layout';
import { byteCount, type Point } from './point';

export interface IoBit {
  readonly device: 'X' | 'Y';
  readonly number: number;
}

/** The inputs or outputs that a point covers, lowest first: one for `Y10` or its label, four for `K1X0`, else none. */
export function ioBitsOf(point: Point): IoBit[] {
  const { address } = point;
  const device = (['X', 'Y'] as const).find((name) => liesIn(address, FIXED_AREAS[name]));
  if (device === undefined) return [];
  const first = address - FIXED_AREAS[device].address;
  return Array.from({ length: byteCount(point) }, (_, at) => ({ device, number: first + at }));
}
