import type { Client } from '../../servers/protocol';
import { senderOf } from '../sessions';

/**
 * Serves each UDP sender's datagrams one after another, as a connection does. Otherwise a quick reply would overtake a
 * relayed one, and a 3E client could not tell them apart. The listener bounds how many wait.
 */
export class Turns {
  private readonly latest = new Map<string, Promise<unknown>>();

  take<Result>(client: Client, serve: () => Promise<Result>): Promise<Result> {
    const sender = senderOf(client);
    const result = this.latest.get(sender)?.then(serve) ?? serve();
    const forget = (): void => void (this.latest.get(sender) === ended && this.latest.delete(sender));
    const ended: Promise<void> = result.then(forget, forget);
    this.latest.set(sender, ended);
    return result;
  }
}
