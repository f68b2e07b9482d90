import { UNKNOWN } from './signal';

/** This many of the latest changes are always exact. */
const EXACT_CHANGES = 1024;
/** Earlier ones are merged over about this share of their age, which is a pixel or two of a chart that ends now. */
const SHARE_OF_AGE = 1 / 256;

/** One change, or several that lie too close together to be told apart. */
export interface Change {
  readonly atUs: number;
  /** When the last of them came. */
  readonly lastUs: number;
  /** After the last of them. */
  readonly value: number;
  /** The least and greatest of the values that they gave. */
  readonly low: number;
  readonly high: number;
}

/** Merges the changes that begin in one stretch of time. Nothing is hidden: a glitch stays in `low` or `high`. */
export function merged(changes: readonly Change[], stretchAt: (atUs: number) => number): Change[] {
  const result: Change[] = [];
  for (const change of changes) {
    const earlier = result.at(-1);
    const stretchUs = stretchAt(change.atUs);
    if (!earlier || Math.floor(earlier.atUs / stretchUs) !== Math.floor(change.atUs / stretchUs)) result.push(change);
    else {
      const low = change.low < earlier.low || Number.isNaN(earlier.low) ? change.low : earlier.low;
      const high = change.high > earlier.high || Number.isNaN(earlier.high) ? change.high : earlier.high;
      result[result.length - 1] = { atUs: earlier.atUs, lastUs: change.lastUs, value: change.value, low, high };
    }
  }
  return result;
}

/** What a chart needs of one signal, in bounded memory however long the case runs. */
export class Wave {
  changes: Change[] = [];
  private limit = 4 * EXACT_CHANGES;

  add(atUs: number, value: number): void {
    const { changes } = this;
    changes.push({ atUs, lastUs: atUs, value, low: value, high: value });
    if (changes.length < this.limit) return;
    const exact = changes.splice(-EXACT_CHANGES);
    // A power of two, so that stretches which were merged before fit into the new ones.
    const stretchAt = (thenUs: number): number => 2 ** Math.floor(Math.log2((atUs - thenUs) * SHARE_OF_AGE + 1));
    this.changes = [...merged(changes, stretchAt), ...exact];
    this.limit = this.changes.length + 4 * EXACT_CHANGES;
  }

  valueAt(atUs: number): number {
    return this.changes.findLast((change) => change.atUs <= atUs)?.value ?? UNKNOWN;
  }

  /** The changes from `fromUs` to `toUs`, after one at `fromUs` that gives the value which held until then. */
  between(fromUs: number, toUs: number): Change[] {
    const value = this.changes.findLast(({ lastUs }) => lastUs < fromUs)?.value;
    const within = this.changes
      .filter(({ atUs, lastUs }) => lastUs >= fromUs && atUs <= toUs)
      .map((change) => ({ ...change, atUs: Math.max(change.atUs, fromUs), lastUs: Math.min(change.lastUs, toUs) }));
    if (value === undefined && within[0]?.atUs === fromUs) return within;
    const held = value ?? UNKNOWN;
    return [{ atUs: fromUs, lastUs: fromUs, value: held, low: held, high: held }, ...within];
  }
}
