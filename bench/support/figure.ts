export interface Figure {
  readonly name: string;
  readonly value: number;
  /** Such as 'x C' for a ratio. */
  readonly unit: string;
  readonly atMost?: number;
  readonly atLeast?: number;
  /** The raw numbers behind it. */
  readonly detail?: string;
}

export interface MeasureOptions {
  /** `--seconds`, for a measure that watches a gateway for a time. */
  readonly seconds?: number;
}

export interface Measure {
  readonly title: string;
  /** It takes too long to run with the rest. */
  readonly onlyWhenNamed?: boolean;
  run(options: MeasureOptions): Iterable<Figure> | AsyncIterable<Figure>;
}

/** Undefined for a figure with no target. */
export function isMet({ value, atMost, atLeast }: Figure): boolean | undefined {
  if (atMost !== undefined) return value <= atMost;
  return atLeast === undefined ? undefined : value >= atLeast;
}
