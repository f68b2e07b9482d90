// What the source thread tells the main thread of a rung, so that its state can be worked out. Plain data.
import type { Scalar } from '../../../runtime/memory/data-types';
import type { Shape } from '../../../runtime/memory/location';
import type { Net } from './types';

/** A register that moves an operand: an index register, or the block of R. */
export interface Shift {
  readonly address: number;
  readonly isWide: boolean;
  readonly stride: number;
}

export interface Cell {
  readonly type: Scalar | 'STRING';
  readonly shape: Shape;
  readonly detail: number;
  readonly address: number;
  readonly start: number;
  readonly end: number;
  readonly shift?: Shift;
  /** A DINT that is not 0 while the module that holds it is lost. */
  readonly faultAddress?: number;
  /** An output shows a Y as the field gets it. A contact sees the program's own Y, which no force changes. */
  readonly isOutput?: boolean;
}

/** null cannot be known at END. */
export type Reading = Cell | { readonly constant: number | string } | null;

export interface ElementPlan {
  readonly operands: readonly Reading[];
  /** The bit that shows whether a coil is on. */
  readonly coil?: Reading;
  /** On while master control holds this output off. */
  readonly blocked?: Reading;
  /** The symbol of a comparison of two operands. */
  readonly relation?: string;
  /** It may leave the rest of its rung out. */
  readonly isJump?: boolean;
}

export interface Circuit {
  readonly net: Net;
  readonly elements: readonly ElementPlan[];
}

export interface RungPlan extends Circuit {
  /** Set where nothing at END tells whether the rung ran. */
  readonly doubt?: 'routine' | 'jumped';
  /** The earlier rungs that can jump over this one. */
  readonly guards: readonly Circuit[];
}

export interface LadderPlan {
  readonly version: string;
  readonly program: number;
  readonly rungs: readonly RungPlan[];
}
