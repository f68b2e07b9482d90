import { explanationTopic } from '../programs/device-api';
import { programsTopic } from '../programs/program-api';
import { ladderTopic } from '../ladder/api';
import { trendTopic } from '../trend/topic';
import { plantTopic } from '../plant/inputs';
import type { Topic } from './contract';
import { errorsTopic } from './topics/errors';
import { statusTopic } from './topics/status';
import { valuesTopic } from './topics/values';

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
