import { reasonOf } from '../../drivers/errors';
import type { Log } from '../common/log';

/** Keeps failures of recurring work from spreading, and logs only when one begins or ends. */
export class Trouble {
  private readonly failing = new Set<string>();

  constructor(private readonly log: Log) {}

  /** Whether it worked. */
  async attempt(what: string, work: () => unknown): Promise<boolean> {
    try {
      await work();
      if (this.failing.delete(what)) this.log.info(`${what} works again`);
      return true;
    } catch (error) {
      if (!this.failing.has(what)) this.log.warn(`${what} failed: ${reasonOf(error)}`);
      this.failing.add(what);
      return false;
    }
  }
}
