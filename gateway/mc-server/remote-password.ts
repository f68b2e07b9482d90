import { createHash, timingSafeEqual } from 'node:crypto';
import type { AuditLog } from '../interface/audit-log';
import type { Client } from '../servers/protocol';

/** The wrong passwords that one address, and all together, may try in a period. The second bounds forged addresses. */
export const ATTEMPTS = { each: 5, all: 100, periodMs: 60_000 } as const;

const digest = (password: Uint8Array | string): Buffer => createHash('sha256').update(password).digest();

export class RemotePassword {
  private readonly expected: Buffer;
  /** The wrong attempts of the last period, the oldest first. */
  private failures: { readonly address: string; readonly at: number }[] = [];

  constructor(
    password: string,
    private readonly refusals: AuditLog,
  ) {
    this.expected = digest(password);
  }

  /** Once the attempts are used up, even the right password is refused. */
  admits(attempt: Uint8Array, { address, source }: Client): boolean {
    const now = performance.now();
    this.failures = this.failures.filter(({ at }) => now - at < ATTEMPTS.periodMs);
    const own = this.failures.filter((failure) => failure.address === address);
    if (own.length >= ATTEMPTS.each || this.failures.length >= ATTEMPTS.all) {
      this.refusals.record(source, () => `${source} was turned away: too many wrong remote passwords`);
      return false;
    }
    if (timingSafeEqual(digest(attempt), this.expected)) return true;
    this.failures.push({ address, at: now });
    this.refusals.record(source, () => `${source} gave a wrong remote password`);
    return false;
  }
}
