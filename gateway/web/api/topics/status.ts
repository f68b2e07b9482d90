import type { Topic } from '../contract';
import { readStatus } from '../status-view';

export const statusTopic: Topic = {
  name: 'status',
  changes: false,
  open: (context) => ({ next: () => readStatus(context) }),
};
