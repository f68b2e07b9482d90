import { z } from 'zod';
import type { Topic } from '../contract';
import { checked } from '../errors';
import type { ValuesView } from '../types';
import { namesSchema, ValueSet } from '../value-set';

const schema = z.strictObject({ names: namesSchema });

export const valuesTopic: Topic = {
  name: 'values',
  changes: false,
  open(context, params) {
    const values = new ValueSet(context, checked(schema, params).names);
    return { next: async (): Promise<ValuesView> => ({ readings: await values.read() }) };
  },
};
