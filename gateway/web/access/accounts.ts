import { isDeepStrictEqual } from 'node:util';
import type { Log } from '../../common/log';
import { readAccounts, type Account } from './accounts-file';

/** The accounts as last read. One stays the same object for as long as nothing about it changes. */
export class Accounts {
  all: readonly Account[] = [];
  private reading: Promise<void> | undefined;
  private problem: string | undefined;

  constructor(
    private readonly path: string,
    private readonly log: Log,
  ) {}

  get hasPasswords(): boolean {
    return this.all.some(({ scrypt }) => scrypt);
  }

  /** Never rejects: a file that cannot be used lets nobody in. Those who ask at once share one read. */
  refresh(): Promise<void> {
    return (this.reading ??= this.read().finally(() => (this.reading = undefined)));
  }

  private async read(): Promise<void> {
    try {
      const next = await readAccounts(this.path);
      this.all = next.map((account) => this.all.find((old) => isDeepStrictEqual(old, account)) ?? account);
      this.problem = undefined;
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.problem) this.log.error(`${message}. Nobody can log in to the monitor.`);
      this.problem = message;
      this.all = [];
    }
  }
}
