import type { Topic } from '../contract';
import { readErrors } from '../status-view';

export const errorsTopic: Topic = {
  name: 'errors',
  changes: false,
  open: (context) => ({ next: () => readErrors(context) }),
};
