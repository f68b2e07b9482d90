// What a live run needs of the controller that it runs against.
import type { CaseSetting, PreparedCase } from '../case';
import type { Need } from '../needs';
import type { Target } from '../target';

/** The target of one case. Once the run is interrupted, or the controller is lost, its steps throw `CommandError`. */
export interface LiveTarget extends Target {
  /** Releases all that the case forced or drove. Throws a `CommandError` that says what may be left. */
  end(): Promise<void>;
}

/** A running gateway, or a CPU that speaks MC protocol. Its methods throw `CommandError`. */
export interface Station {
  /** Lines that tell the user what it is, each a heading and a text. */
  readonly about: readonly (readonly [string, string])[];
  /** Where the names of a case are looked up. */
  loaderFor(setting: CaseSetting): NonNullable<CaseSetting['loadProject']>;
  /** Why it cannot meet a need, if it cannot. */
  lacks(need: Need, prepared: PreparedCase): string | undefined;
  begin(name: string, prepared: PreparedCase, interrupt: AbortSignal): Promise<LiveTarget>;
  close(): void;
}

export function needsOf({ steps }: PreparedCase): Need[] {
  return steps.flatMap(({ needs }) => needs);
}
