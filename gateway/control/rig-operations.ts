// The rig on the control socket. No request waits for long, so that the end of a client is noticed at once.
import { setTimeout as sleep } from 'node:timers/promises';
import { Refused } from '../interface/gateway';
import type { Changes, RigSession, Train, Watch } from '../interface/rig';
import type { Operations } from './protocol';

const WAIT_MS = 100;
const MOST_OPEN = 64;

/** The watches and trains of one connection, by number. */
export class RigOperations {
  private readonly watches = new Map<unknown, Watch>();
  /** Each gives the reason why it was cut short, if it was. */
  private readonly trains = new Map<unknown, Promise<Error | undefined>>();
  private lastId = 0;

  constructor(readonly session: RigSession) {}

  /** A client counts and times by it, so it is exact. */
  async watch(names: readonly string[]): Promise<Operations['watch']['result']> {
    const id = this.nextId();
    const watch = await this.session.watch(names, true);
    this.watches.set(id, watch);
    return { id, startUs: watch.startUs, values: watch.values };
  }

  changes(id: unknown, byUs: unknown): Promise<Changes> {
    if (byUs !== undefined && typeof byUs !== 'number') throw new Refused('byUs must be a number');
    return find(this.watches, id, 'watch').take(byUs);
  }

  async unwatch(id: unknown): Promise<null> {
    await find(this.watches, id, 'watch').close();
    this.watches.delete(id);
    return null;
  }

  play({ name, first, holdsUs, levels }: Readonly<Record<string, unknown>>): number {
    if (typeof name !== 'string' || !Array.isArray(holdsUs))
      throw new Refused('a train needs a name, and a list as holdsUs');
    const id = this.nextId();
    const ending = this.session.play({ name, first, holdsUs, levels } as Train).then(
      () => undefined,
      (error: Error) => error,
    );
    this.trains.set(id, ending);
    return id;
  }

  async played(id: unknown): Promise<boolean> {
    const ending = await Promise.race([find(this.trains, id, 'train'), sleep(WAIT_MS, 'playing' as const)]);
    if (ending === 'playing') return false;
    this.trains.delete(id);
    if (ending) throw ending;
    return true;
  }

  private nextId(): number {
    if (this.watches.size + this.trains.size >= MOST_OPEN)
      throw new Refused(`a connection may have at most ${MOST_OPEN} watches and trains`);
    return ++this.lastId;
  }
}

function find<Item>(items: ReadonlyMap<unknown, Item>, id: unknown, kind: string): Item {
  const item = items.get(id);
  if (item === undefined) throw new Refused(`this connection has no such ${kind}`);
  return item;
}
