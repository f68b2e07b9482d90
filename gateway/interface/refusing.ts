import { PointError } from '../../runtime/points/point';
import { Refused } from './gateway';

export function refusing<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof PointError ? new Refused(error.message) : error;
  }
}
