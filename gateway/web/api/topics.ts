import type { Topic } from './contract';

/** Each has a row in docs/web-api.md. */
export const TOPICS: readonly Topic[] = [];
