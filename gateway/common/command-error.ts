export const Exit = {
  ok: 0,
  /** A failed check, case or request. */
  failed: 1,
  /** Wrong usage, or a file that cannot be read. */
  usage: 2,
} as const;

export type ExitStatus = (typeof Exit)[keyof typeof Exit];

/** A mistake of the user's. It is printed as its message alone, with no stack trace. */
export class CommandError extends Error {
  constructor(
    message: string,
    readonly status: ExitStatus = Exit.failed,
  ) {
    super(message);
  }
}
