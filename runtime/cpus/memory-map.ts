// The shared memory of a Universal CPU, and runs of words in it.

export interface WordRange {
  readonly first: number;
  readonly count: number;
}

export const MOST_CPUS = 4;
export const SHARED_WORDS = 24336;

/** The start of the operation information area, which is all of it that holds anything. */
export const INFORMATION: WordRange = { first: 0, count: 32 };
export const USER_AREA: WordRange = { first: 2048, count: 2048 };
export const HIGH_SPEED_AREA: WordRange = { first: 10000, count: SHARED_WORDS - 10000 };
export const WRITABLE: readonly WordRange[] = [USER_AREA, HIGH_SPEED_AREA];
export const READABLE: readonly WordRange[] = [{ first: 0, count: 4096 }, HIGH_SPEED_AREA];

/** What is refreshed of a peer unless more is needed: the 960 words of one MC request. */
export const DEFAULT_RANGES: readonly WordRange[] = [
  INFORMATION,
  { first: USER_AREA.first, count: 448 },
  { first: HIGH_SPEED_AREA.first, count: 480 },
];

/**
 * Words of the operation information area. The error is SD0 to SD26, the switch SD200 and the status SD203.
 * `holder` is rungate's own: the number of the CPU that holds this memory, or this copy of it.
 */
export const Information = { isPresent: 0, error: 1, errorWords: 27, holder: 28, switch: 29, status: 31 } as const;

/** The n1 of FROM and TO, and the 3E0 of `U3E0\G`. */
export const unitOfCpu = (number: number): number => 0x3df + number;

export const isCpuUnit = (unit: number): boolean => unit >= unitOfCpu(1) && unit <= unitOfCpu(MOST_CPUS);

/** The range that holds all of these words. With a count of 0, the one that holds `first`. */
export function rangeHolding(ranges: readonly WordRange[], first: number, count = 1): WordRange | undefined {
  for (let index = 0; index < ranges.length; index++) {
    const end = ranges[index].first + ranges[index].count;
    if (first >= ranges[index].first && first < end && first + count <= end) return ranges[index];
  }
  return undefined;
}

export function touches(ranges: readonly WordRange[], first: number, count: number): boolean {
  for (let index = 0; count > 0 && index < ranges.length; index++)
    if (first < ranges[index].first + ranges[index].count && ranges[index].first < first + count) return true;
  return false;
}

/** In rising order, with those that meet joined. */
export function merged(ranges: readonly WordRange[]): WordRange[] {
  const all: WordRange[] = [];
  for (const { first, count } of [...ranges].sort((a, b) => a.first - b.first)) {
    const last = all.at(-1);
    if (!last || first > last.first + last.count) all.push({ first, count });
    else all[all.length - 1] = { first: last.first, count: Math.max(last.count, first + count - last.first) };
  }
  return all;
}

export const wordsIn = (ranges: readonly WordRange[]): number => ranges.reduce((sum, { count }) => sum + count, 0);

export const describeRanges = (ranges: readonly WordRange[]): string =>
  ranges.map(({ first, count }) => `G${first}${count > 1 ? `-G${first + count - 1}` : ''}`).join(', ') || 'no words';
