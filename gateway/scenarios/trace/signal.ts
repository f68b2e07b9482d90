/** One row of a trace. */
export interface Signal {
  /** A device, or a label that stands for none. */
  readonly name: string;
  /** The label that stands for the device. */
  readonly label?: string;
  readonly comment?: string;
  readonly kind: 'bit' | 'integer' | 'real';
}

/** The value of a signal while nobody saw it. */
export const UNKNOWN = NaN;
