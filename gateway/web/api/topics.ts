import { trendTopic } from '../trend/topic';
import type { Topic } from './contract';
import { errorsTopic } from './topics/errors';
import { statusTopic } from './topics/status';
import { valuesTopic } from './topics/values';

/** Each has a row in docs/web-api.md. */
export const TOPICS: readonly Topic[] = [statusTopic, errorsTopic, valuesTopic, trendTopic];
