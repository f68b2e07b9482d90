import type { IncomingHttpHeaders } from 'node:http';
import { ApiError } from '../api/errors';
import type { Accounts } from './accounts';
import type { Account } from './accounts-file';
import { Passwords } from './passwords';
import { digestOf, newToken } from './secrets';
import type { Login, Session } from './types';
import type { Visitor } from './visitor';

export const LINK_MS = 3_600_000;
export const MOST_SESSIONS_EACH = 32;
/** Whoever opened the one-time link. No stored name has brackets. */
const LINK_HOLDER: Account = { name: '(demo)', role: 'operator' };

/** What a request has proved. */
export interface Pass {
  readonly account: Account;
  /** Only a login has one. `endsAt` is on the steady clock, since a Pi's own may jump by years. */
  readonly session?: { readonly key: string; readonly endsAt: number };
}

export const mayChange = (pass: Pass | undefined): boolean => pass?.account.role === 'operator';

/** For the log. */
export function sourceOf(address: string, pass?: Pass): string {
  return pass ? `${pass.account.role} ${pass.account.name} at ${address}` : `web client ${address}`;
}

/** Throws `ApiError` unless the visitor may view or, if that is asked, change. */
export function demand({ isLocal }: Visitor, pass: Pass | undefined, changes: boolean): void {
  if (!pass && changes) throw new ApiError('unauthorized', "a change needs an operator's login");
  if (!pass && !isLocal) throw new ApiError('unauthorized', 'viewing from this address needs a login');
  if (changes && !mayChange(pass)) throw new ApiError('forbidden', 'this login may only view');
}

/** Turns cookies, passwords and tokens into passes. Sessions are kept in memory, so a restart ends them. */
export class Gatekeeper {
  private readonly passwords: Passwords;
  private readonly sessions = new Map<string, Pass>();
  private link: { readonly digest: string; readonly endsAt: number } | undefined;

  constructor(
    readonly accounts: Accounts,
    private readonly sessionMs: number,
    private readonly now: () => number,
  ) {
    this.passwords = new Passwords(accounts, now);
  }

  /** A token that logs in once. */
  newLink(): string {
    const token = newToken(16);
    this.link = { digest: digestOf(token), endsAt: this.now() + LINK_MS };
    return token;
  }

  /** A cookie that has ended counts as none. A wrong Authorization header throws `ApiError`. */
  async identify(
    visitor: Visitor,
    cookies: readonly string[],
    { authorization }: IncomingHttpHeaders,
  ): Promise<Pass | undefined> {
    const known = cookies.flatMap((cookie) => this.sessions.get(digestOf(cookie)) ?? []);
    if (known.length === 0 && authorization === undefined) return undefined;
    await this.accounts.refresh();
    const pass = known.find((each) => this.holds(each));
    if (pass || authorization === undefined) return pass;
    return { account: await this.accountIn(authorization, visitor) };
  }

  /** Gives the new pass and its cookie, or throws `ApiError`. */
  async logIn(login: Login, visitor: Visitor): Promise<{ pass: Pass; cookie: string }> {
    await this.accounts.refresh();
    const account =
      'token' in login ? this.useLink(login.token) : await this.passwords.check(login.name, login.password, visitor);
    for (const [key, pass] of this.sessions) if (!this.holds(pass)) this.sessions.delete(key);
    const own = [...this.sessions.values()].filter((pass) => pass.account === account);
    if (own.length >= MOST_SESSIONS_EACH) this.logOut(own[0]);
    const cookie = newToken();
    const pass = { account, session: { key: digestOf(cookie), endsAt: this.now() + this.sessionMs } };
    this.sessions.set(pass.session.key, pass);
    return { pass, cookie };
  }

  logOut({ session }: Pass): void {
    if (session) this.sessions.delete(session.key);
  }

  /** As of the last refresh of the accounts. */
  holds({ account, session }: Pass): boolean {
    if (session && !(this.sessions.has(session.key) && this.now() < session.endsAt)) return false;
    return account === LINK_HOLDER || this.accounts.all.includes(account);
  }

  describe({ isLocal }: Visitor, pass: Pass | undefined): Session {
    return {
      name: pass?.account.name ?? null,
      mayView: isLocal || pass !== undefined,
      mayChange: mayChange(pass),
      hasPasswords: this.accounts.hasPasswords,
      expires: pass?.session ? new Date(Date.now() + pass.session.endsAt - this.now()).toISOString() : null,
    };
  }

  private useLink(token: string): Account {
    if (this.link?.digest !== digestOf(token) || this.now() >= this.link.endsAt)
      throw new ApiError('unauthorized', 'this link has been used or has expired; each start prints a new one');
    this.link = undefined;
    return LINK_HOLDER;
  }

  private async accountIn(authorization: string, visitor: Visitor): Promise<Account> {
    const [, scheme = '', value = ''] = /^(\w+) +(\S+)$/.exec(authorization) ?? [];
    if (scheme.toLowerCase() === 'basic') {
      const [name, ...password] = Buffer.from(value, 'base64').toString().split(':');
      return this.passwords.check(name, password.join(':'), visitor);
    }
    if (scheme.toLowerCase() !== 'bearer') throw new ApiError('unauthorized', 'Authorization takes Bearer or Basic');
    const digest = digestOf(value);
    const account = this.accounts.all.find(({ token }) => token === digest);
    if (!account) throw new ApiError('unauthorized', 'the token is not known');
    return account;
  }
}
