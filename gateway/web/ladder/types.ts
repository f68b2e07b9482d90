// Rungs and their live state, as the API gives them.

export interface LadderOperand {
  /** As the program spells it. */
  readonly text: string;
  /** What to call it from outside the program, such as `D0:real` or `MAIN.count`. A constant has none. */
  readonly name?: string;
  /** The device that a label stands for. */
  readonly device?: string;
  readonly comment?: string;
  /** Whether the live state has a value for it. */
  readonly isLive: boolean;
  /** Its value is a string. Any other value that comes as text is a real such as NaN, for which JSON has no number. */
  readonly isString?: boolean;
}

export interface LadderElement {
  /** A `test` is a comparison or another contact with operands. A `filter` works on the result so far, as INV does. */
  readonly kind: 'contact' | 'test' | 'filter' | 'coil' | 'box';
  /** Its place in `RungState.elements`. */
  readonly id: number;
  readonly mnemonic: string;
  readonly line: number;
  readonly operands: readonly LadderOperand[];
  readonly isNegated?: boolean;
  readonly edge?: 'rising' | 'falling';
}

/** The parts of a `parallel` meet again, and each starts a result of its own. Those of a `fork` end in outputs. */
export interface LadderGroup {
  readonly kind: 'series' | 'parallel' | 'fork';
  readonly parts: readonly Net[];
}

export type Net = LadderElement | LadderGroup;

/** A line of text above a rung. `listing` holds instructions that have no place in the drawing. */
export interface Heading {
  readonly kind: 'statement' | 'pointer' | 'note' | 'listing';
  readonly text: string;
}

export interface Rung {
  readonly line: number;
  /** Where the source numbers its steps. */
  readonly step?: number;
  readonly headings: readonly Heading[];
  readonly net: Net;
}

/** Enough to know where every rung lies before it is fetched. */
export interface LadderOutline {
  /** Changes when the program's rungs do. */
  readonly version: string;
  readonly rungs: readonly (readonly [lastLine: number, rows: number, headings: number])[];
}

export interface LadderPage {
  readonly version: string;
  readonly from: number;
  readonly rungs: readonly Rung[];
}

/** null is unknown. */
export type Level = 0 | 1 | null;

export interface ElementState {
  /** The power that leaves a contact, or that reaches an output. */
  readonly power: Level;
  /** Whether a contact conducts, or the coil of an output is on. */
  readonly on: Level;
  readonly values: readonly (number | string | null)[];
  /** The level at which each operand is forced. Left out when none is. */
  readonly forced?: readonly Level[];
}

/** Why the power in a rung is not known. */
export type Doubt = 'not-running' | 'not-scanned' | 'routine' | 'jumped';

export interface RungState {
  /** Off inside a master control that is off. */
  readonly rail: Level;
  readonly doubt?: Doubt;
  readonly elements: readonly ElementState[];
}

export interface LadderState {
  readonly version: string;
  readonly from: number;
  readonly rungs: readonly RungState[];
}
