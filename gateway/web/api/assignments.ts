import { z } from 'zod';
import type { Point } from '../../../runtime/points/point';
import type { Gateway } from '../../interface/gateway';
import { ApiError, checked } from './errors';
import { MOST_NAMES, nameSchema } from './value-set';

const value = z.union([z.string(), z.number(), z.boolean()], 'expected a text, a number, true or false');
const schema = z.strictObject({ values: z.record(nameSchema, value) });

/** The points and values in the body of `POST write` or `POST force`. */
export function assignmentsIn(gateway: Gateway, body: unknown): [Point, string][] {
  const entries = Object.entries(checked(schema, body).values);
  if (entries.length === 0 || entries.length > MOST_NAMES)
    throw new ApiError('bad-request', `values: expected 1 to ${MOST_NAMES} names`);
  return entries.map(([name, each]) => [gateway.point(name), String(each)]);
}
