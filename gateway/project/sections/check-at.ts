import type { Diagnostics } from '../../../runtime/diagnostics';
import { PointError } from '../../../runtime/points/point';
import type { Place } from '../yaml/place';

/** Reports a `PointError` at this place, and then gives nothing. */
export function checkAt<Result>(place: Place, diagnostics: Diagnostics, check: () => Result): Result | undefined {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof PointError)) throw error;
    place.report(diagnostics, 'invalid-value', error.message);
    return undefined;
  }
}
