/** The same work as a program and as plain C. Both must leave the same values in M and D. */
export interface Workload {
  readonly name: string;
  readonly file: 'main.st' | 'main.il';
  readonly source: string;
  /** Defines `void scan(void)`, on the arrays X, M and D; `step_us` is the time since the last scan. */
  readonly c: string;
}

export const lines = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('\n');

export const INPUT_COUNT = 2048;
/** One input changes before each scan, this far from the last. */
export const INPUT_STRIDE = 7;

export const input = (number: number): string => `X${(number % INPUT_COUNT).toString(16).toUpperCase()}`;
export const cInput = (number: number): string => `X[${number % INPUT_COUNT}]`;
