import type { z } from 'zod';
import { ioWritesOf } from '../../../runtime/points/bit-writes';
import { encodeValue, type PointWrite } from '../../../runtime/points/values';
import { verbatim } from '../../project/yaml/fields';
import type { Placed } from '../../project/yaml/place';
import { assignments, eachAssignment } from './assignments';
import type { StepContext } from './step';

export const settings = assignments(verbatim('a value'));

/** `check` throws a `PointError` for a write that the step cannot make. */
export function writesOf(
  written: Placed<z.output<typeof settings>>,
  context: StepContext,
  check?: (write: PointWrite) => void,
): PointWrite[] {
  return eachAssignment(written, context, (point, text) => {
    const write = encodeValue(point, text, context.stringEncoding);
    check?.(write);
    return write;
  });
}

/** Digits that cover a stuck bit become writes of their other bits. */
export function withoutStuck(writes: readonly PointWrite[], { stuck }: StepContext): PointWrite[] {
  return writes.flatMap((write) => {
    const bits = ioWritesOf(write);
    const free = bits.filter(({ location }) => !stuck.has(location.address));
    return free.length === bits.length ? write : free;
  });
}
