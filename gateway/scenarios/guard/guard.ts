import type { Point } from '../../../runtime/points/point';
import { shortest } from '../../../runtime/points/values';
import { where } from '../../project/file-diagnostics';
import type { Place } from '../../project/yaml/place';
import { DivisionByZero, type Formula } from './operators';

export interface Invariant {
  readonly name: string;
  readonly place: Place;
  readonly holds: Formula;
  /** Indexes into the points of all the invariants. */
  readonly reads: readonly number[];
}

export interface Invariants {
  readonly all: readonly Invariant[];
  readonly points: readonly Point[];
}

/** An invariant was broken, or went unchecked. A target throws it out of the step that is under way. */
export class Violation extends Error {
  constructor(
    readonly place: Place,
    readonly atUs: number,
    readonly points: readonly Point[],
    what: string,
  ) {
    super(`${where(place.span)}: ${what}`);
  }
}

/** Checks the invariants of one case. Its target fills in `values` and calls `check`, for each scan that changed them. */
export class Guard {
  readonly points: readonly Point[];
  /** Of the points. A REAL is exactly as memory has it. */
  readonly values: Float64Array;
  /** The first one. */
  violation: Violation | undefined;
  hasChecked = false;
  isStepUnderWay = false;

  constructor(
    private readonly invariants: Invariants,
    /** No step of the case checks anything. */
    readonly isOnlyCheck: boolean,
  ) {
    this.points = invariants.points;
    this.values = new Float64Array(this.points.length);
  }

  /** Throws a `Violation`. */
  check(atUs: number): void {
    this.hasChecked = true;
    for (const invariant of this.invariants.all) {
      const fault = this.faultOf(invariant);
      if (fault === undefined) continue;
      const { name, place, reads } = invariant;
      const points = reads.map((index) => this.points[index]);
      const read = reads.map((index) => this.show(index)).join(', ');
      const what = `always ${name}: ${fault} at ${atUs / 1000}ms, with ${read}`;
      throw (this.violation ??= new Violation(place, atUs, points, what));
    }
  }

  /** For a target whose scans are checked beside its steps: throws a violation that has been found meanwhile. */
  interrupt(): void {
    if (this.violation && this.isStepUnderWay) throw this.violation;
  }

  /** Some scans were not seen, which is as bad. */
  miss(atUs: number, why: string): Violation {
    const what = `always: not checked at ${atUs / 1000}ms: ${why}`;
    return (this.violation ??= new Violation(this.invariants.all[0].place, atUs, this.points, what));
  }

  private faultOf({ holds }: Invariant): string | undefined {
    try {
      return holds(this.values) === 0 ? 'broken' : undefined;
    } catch (error) {
      if (!(error instanceof DivisionByZero)) throw error;
      return 'divides by zero';
    }
  }

  private show(index: number): string {
    const { text, type } = this.points[index];
    return `${text} = ${type.kind === 'REAL' ? shortest(this.values[index]) : this.values[index]}`;
  }
}
