import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { PointError, type Point } from '../../../runtime/points/point';
import type { PointResolver } from '../../../runtime/points/resolver';
import { duration } from '../../project/yaml/fields';
import type { Place, Placed } from '../../project/yaml/place';
import type { Need } from '../needs';
import type { Eventually, Target } from '../target';

/** What a step can know before anything runs. */
export interface StepContext {
  readonly points: PointResolver;
  readonly stringEncoding: string;
  readonly modules: readonly string[];
  /** The serial modules whose frames the program sees. */
  readonly frameModules: readonly string[];
  readonly diagnostics: Diagnostics;
  /** The addresses of the bits that the steps before this one have left stuck. */
  readonly stuck: Set<number>;
  /** A step declares all that it will ask of the target. */
  need(need: Need): void;
}

/** The part that all steps and invariants of a case share. */
export type CaseContext = Omit<StepContext, 'need'>;

/** An expectation that was not met. */
export interface Mismatch {
  readonly place: Place;
  readonly subject: string;
  readonly expected: string;
  readonly actual: string;
}

/** Gives the mismatches of a step that checks something. */
export type Action = (target: Target) => Eventually<readonly Mismatch[]> | Eventually<void>;

export interface StepKind<Written = unknown> {
  /** For the whole step, its own key included. */
  readonly schema: z.ZodType<Written>;
  /** Whether it can fail a case. */
  readonly checks?: boolean;
  /** Reports the step's mistakes, in which case the action is never run. */
  prepare(step: Placed<Written>, context: StepContext): Action;
}

export function stepKind<Written>(kind: StepKind<Written>): StepKind {
  return kind;
}

export const period = duration({ minUs: 1, maxUs: 1000 * 3_600_000_000 });

/** Gives what `work` gives, or reports its `PointError` at `place`. */
export function attempt<Result>(
  context: CaseContext,
  place: Place,
  work: () => Result,
  span = place.span,
): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof PointError)) throw error;
    context.diagnostics.error('invalid-value', span, error.message);
    return undefined;
  }
}

/** The point that a step's `device:` names, which must be a bit. */
export function bitAt({ value, place }: Placed<{ readonly device: string }>, context: StepContext): Point | undefined {
  return attempt(context, place.at('device'), () => {
    const point = context.points.resolve(value.device);
    if (point.type.kind === 'BOOL' && !point.constant) return point;
    throw new PointError(`${point.text} is not a bit, so it has no edges.`);
  });
}
