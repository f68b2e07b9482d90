import { decodeValue, type PointWrite } from '../../../runtime/points/values';

/** The text that makes this write again. */
export function textOf({ location, bytes }: PointWrite, stringEncoding: string): string {
  const value = decodeValue(location, bytes, stringEncoding);
  return Object.is(value, -0) ? '-0' : String(value);
}
