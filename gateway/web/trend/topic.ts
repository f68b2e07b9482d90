import { z } from 'zod';
import type { ApiContext, Topic } from '../api/contract';
import { checked } from '../api/errors';
import { TrendHub } from './trend-hub';
import { LONGEST_NAME, MOST_PLOTTED, type TrendRequest } from './types';

const request: z.ZodType<TrendRequest> = z.strictObject({
  names: z.array(z.string().max(LONGEST_NAME)).min(1).max(MOST_PLOTTED),
});

const hubs = new WeakMap<ApiContext, TrendHub>();

export const trendTopic: Topic = {
  name: 'trend',
  changes: false,
  isStream: true,
  open(context, params) {
    const { names } = checked(request, params);
    const hub = hubs.get(context) ?? new TrendHub(context.gateway);
    hubs.set(context, hub);
    return hub.open(names);
  },
};
