export function percentile(values: ArrayLike<number>, percent: number): number {
  const sorted = Float64Array.from(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor((sorted.length * percent) / 100))];
}

export const median = (values: ArrayLike<number>): number => percentile(values, 50);

export function nanoseconds(work: () => void): number {
  const start = process.hrtime.bigint();
  work();
  return Number(process.hrtime.bigint() - start);
}

/** Runs the contestants in turn, round after round, so that a noisy moment costs them alike. Gives each one's median. */
export function interleave(rounds: number, contestants: readonly (() => number)[]): number[] {
  const results = contestants.map((): number[] => []);
  for (let round = 0; round < rounds; round++) contestants.forEach((run, at) => results[at].push(run()));
  return results.map(median);
}

/** Each job's results, round by round, with the jobs taking turns. */
export async function inTurns<Result>(rounds: number, jobs: readonly (() => Promise<Result>)[]): Promise<Result[][]> {
  const results = jobs.map((): Result[] => []);
  for (let round = 0; round < rounds; round++) for (const [at, job] of jobs.entries()) results[at].push(await job());
  return results;
}
