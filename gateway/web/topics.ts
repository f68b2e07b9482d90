import type { Topic } from './api/contract';
import { errorsTopic } from './api/topics/errors';
import { statusTopic } from './api/topics/status';
import { valuesTopic } from './api/topics/values';
import { plantTopic } from './plant/inputs';
import { explanationTopic } from './programs/device-api';
import { ladderTopic } from './programs/ladder-api';
import { programsTopic } from './programs/program-api';
import { trendTopic } from './trend/topic';

/** Each has a row in docs/web-api.md. */
export const TOPICS: readonly Topic[] = [
  statusTopic,
  errorsTopic,
  valuesTopic,
  programsTopic,
  explanationTopic,
  plantTopic,
  trendTopic,
  ladderTopic,
];
