export const monotonicUs = (): number => Number(process.hrtime.bigint() / 1000n);
