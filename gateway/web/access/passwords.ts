import { networkOf } from '../../common/addresses';
import { ApiError } from '../api/errors';
import type { Accounts } from './accounts';
import { foldAccountName, type Account } from './accounts-file';
import { Allowance, type Rate } from './allowance';
import { COST, digestOf, isPassword, newToken, type PasswordHash } from './secrets';
import type { Visitor } from './visitor';

const FAILURES_BY_ADDRESS: Rate = { burst: 5, everyMs: 30_000 };
const FAILURES_BY_NAME: Rate = { burst: 20, everyMs: 30_000 };
const MOST_WAITING = 8;
const MOST_KNOWN_NETWORKS = 32;
/** No password has this hash. */
const NOBODY: PasswordHash = { ...COST, salt: '', hash: Buffer.alloc(32).toString('base64') };

export class TooSoon extends ApiError {
  readonly seconds: number;

  constructor(what: string, waitMs: number) {
    super('too-many', `${what}; try again in ${Math.ceil(waitMs / 1000)} s`);
    this.seconds = Math.ceil(waitMs / 1000);
  }
}

/** Checks passwords, and limits how fast they can be guessed. */
export class Passwords {
  private readonly byAddress: Allowance;
  private readonly byName: Allowance;
  /** So that a script which sends its password with each request costs one hash. */
  private readonly proven = new WeakMap<Account, { readonly digest: string; readonly networks: string[] }>();
  private readonly pepper = newToken();
  private readonly waiting = new Map<string, Promise<boolean>>();
  private last: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly accounts: Accounts,
    now: () => number,
  ) {
    this.byAddress = new Allowance(FAILURES_BY_ADDRESS, now);
    this.byName = new Allowance(FAILURES_BY_NAME, now);
  }

  /** Throws `ApiError`. Neither it nor the time taken tells whether the name exists. */
  async check(written: string, password: string, { address, isLocal }: Visitor): Promise<Account> {
    const name = foldAccountName(written);
    const network = networkOf(address);
    const account = this.accounts.all.find((each) => each.scrypt && foldAccountName(each.name) === name);
    const proof = account && this.proven.get(account);
    const digest = digestOf(JSON.stringify([this.pepper, name, password]));
    const limits: [Allowance, string][] = [[this.byAddress, network]];
    // Guesses from elsewhere must not lock an operator out of the usual place.
    if (!isLocal && !proof?.networks.includes(network)) limits.push([this.byName, digestOf(name)]);

    const attempt = `${network} ${digest}`;
    let checking = this.waiting.get(attempt);
    if (!checking) {
      const waitMs = Math.max(...limits.map(([allowance, key]) => allowance.waitMs(key)));
      if (waitMs > 0) throw new TooSoon('too many failed logins', waitMs);
      if (proof?.digest !== digest) checking = this.hashInTurn(attempt, password, account?.scrypt ?? NOBODY, limits);
    }
    const isRight = (await checking) ?? true;
    if (!isRight || !account || !this.accounts.all.includes(account))
      throw new ApiError('unauthorized', 'the name or the password is wrong');
    const others = this.proven.get(account)?.networks.filter((each) => each !== network) ?? [];
    this.proven.set(account, { digest, networks: [network, ...others].slice(0, MOST_KNOWN_NETWORKS) });
    return account;
  }

  /** One at a time, since serial ports and files wait for the same four threads. It counts as failed until it is not. */
  private hashInTurn(
    attempt: string,
    password: string,
    stored: PasswordHash,
    limits: readonly [Allowance, string][],
  ): Promise<boolean> {
    if (this.waiting.size >= MOST_WAITING) throw new TooSoon('too many logins at once', 1000);
    for (const [allowance, key] of limits) allowance.take(key);
    const checking = this.last
      .then(async () => {
        const isRight = await isPassword(password, stored);
        if (isRight) for (const [allowance, key] of limits) allowance.take(key, -1);
        return isRight;
      })
      .finally(() => this.waiting.delete(attempt));
    this.waiting.set(attempt, checking);
    this.last = checking.catch(() => undefined);
    return checking;
  }
}
