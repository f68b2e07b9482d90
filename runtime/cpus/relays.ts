// The special relays and registers of a multiple CPU system. Each number is that of CPU 1, and CPUs 2 to 4 follow.

export const CpuSm = {
  ready: 220,
  /** rungate's own: the copy does not come from a CPU that is scanning now. */
  stale: 224,
  /** A real CPU's reset flag, which a CPU that is taken out sets too. */
  lost: 240,
  error: 244,
} as const;

export const CpuSd = { count: 393, self: 395, status: 396 } as const;

/** The low four bits of SD203 and of `CpuSd.status`. */
export const Operation = { run: 0, initial: 4, reset: 15 } as const;

const STOPPED_BY_ERROR = 0x42;

export const isStopError = (sd203: number): boolean => (sd203 & 0xff) === STOPPED_BY_ERROR;

/** The value of `CpuSd.status`: bit 15 is on for a CPU of the system, and bit 7 after a stop error. */
export const statusWord = (sd203: number): number => 0x8000 | (isStopError(sd203) ? 0x80 : 0) | (sd203 & 15);
