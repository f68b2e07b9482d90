import { formatDevice } from '../../runtime/memory/devices';
import { ForceSet, UNFORCED } from '../../runtime/memory/force-set';
import { forceWrite } from '../../runtime/scan/device-access';
import { PointError, type Point } from '../../runtime/points/point';
import { ioBitsOf, type IoBit } from '../../runtime/points/io-bits';
import { parseValue } from '../../runtime/points/values';
import { RequestRefused } from '../../runtime/scan/requests';
import type { SharedState } from '../../runtime/scan/shared-state';
import { Refused, type Force, type Gateway } from '../interface/gateway';

interface Entry extends IoBit {
  readonly force: Force;
  readonly owner: object | undefined;
}

const nameOf = ({ device, number }: IoBit): string => formatDevice(device, number);

function listForces(forces: readonly Force[]): string {
  return forces.map(({ device, value }) => `${device}=${value}`).join(', ');
}

/** Who forced what. The scan thread holds the forces themselves, and has the last word on which are in effect. */
export class Forces {
  private readonly entries = new Map<string, Entry>();
  private readonly sets: Readonly<Record<IoBit['device'], ForceSet>>;
  /** Changes take turns, so that an owner's release cannot overtake its last force. */
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly gateway: Pick<Gateway, 'events' | 'log' | 'audit' | 'writeRaw'>,
    { forces }: SharedState,
  ) {
    this.sets = { X: new ForceSet(forces.X), Y: new ForceSet(forces.Y) };
    gateway.events.on('mode', (mode) => this.afterMode(mode === 'run'));
  }

  list(): Force[] {
    return [...this.entries.values()]
      .filter((entry) => this.holds(entry))
      .sort((a, b) => a.device.localeCompare(b.device) || a.number - b.number)
      .map(({ force, device, number }) => ({ ...force, value: this.sets[device].level(number) }));
  }

  force(values: readonly (readonly [Point, string])[], source: string, owner?: object): Promise<void> {
    return this.inTurn(async () => {
      const since = new Date().toISOString();
      const entries = values.flatMap(([point, text]) => {
        const bits = bitsOf(point);
        const levels = Number(parseValue(point, text));
        return bits.map((bit, at): Entry => {
          const force = { device: nameOf(bit), value: (levels >> at) & 1, source, since, owned: owner !== undefined };
          return { ...bit, force, owner };
        });
      });
      if (entries.length === 0) return;
      if (owner) this.refuseTakeover(entries, owner);
      await this.gateway
        .writeRaw(entries.map(({ device, number, force }) => forceWrite(device, number, force.value)))
        .catch((error: unknown) => {
          const { cause } = error as Error;
          if (!(cause instanceof RequestRefused) || cause.reason !== 'pulse-output') throw error;
          throw new Refused(`${nameOf(entries[cause.item])} cannot be forced while ${cause.message}`);
        });
      for (const entry of entries) this.entries.set(nameOf(entry), entry);
      this.announce(`${listForces(entries.map(({ force }) => force))} forced by ${source}`, source, owner);
    });
  }

  unforce(points: readonly Point[] | 'all', source: string, owner?: object): Promise<string[]> {
    return this.inTurn(async () => {
      const names = points === 'all' ? this.entries.keys() : new Set(points.flatMap(bitsOf).map(nameOf));
      const entries = [...names]
        .flatMap((name) => this.entries.get(name) ?? [])
        .filter((entry) => owner === undefined || entry.owner === owner);
      if (entries.length === 0) return [];
      await this.gateway.writeRaw(entries.map(({ device, number }) => forceWrite(device, number, UNFORCED)));
      const released = entries.map(nameOf);
      for (const name of released) this.entries.delete(name);
      this.announce(`${released.join(', ')} unforced by ${source}`, source, owner);
      return released;
    });
  }

  /** A client that owns its forces may change them at any rate, so those share the allowance of writes. */
  private announce(message: string, source: string, owner: object | undefined): void {
    const { audit, log, events } = this.gateway;
    if (owner) audit.writes.record(source, () => message);
    else log.warn({ source }, message);
    events.emit('forces', this.list());
  }

  /** Its end would otherwise undo a force that someone else relies on. */
  private refuseTakeover(entries: readonly Entry[], owner: object): void {
    for (const entry of entries) {
      const other = this.entries.get(nameOf(entry));
      if (other && other.owner !== owner && this.holds(other))
        throw new Refused(`${nameOf(entry)} is already forced by ${other.force.source}; unforce it first`);
    }
  }

  private afterMode(isRunning: boolean): void {
    const { log, events, audit } = this.gateway;
    const ended = [...this.entries.values()].filter((entry) => !this.holds(entry)).map(nameOf);
    for (const name of ended) this.entries.delete(name);
    const forces = this.list();
    if (ended.length > 0) {
      log.info(`no longer forced: ${ended.join(', ')}`);
      events.emit('forces', forces);
    }
    if (isRunning && forces.length > 0 && audit.states.admits('the CPU'))
      log.warn(`still forced: ${listForces(forces)}`);
  }

  private holds({ device, number }: IoBit): boolean {
    return this.sets[device].has(number);
  }

  private inTurn<Result>(change: () => Promise<Result>): Promise<Result> {
    const result = this.turn.then(change).catch((error: unknown) => {
      throw error instanceof PointError ? new Refused(error.message) : error;
    });
    this.turn = result.catch(() => undefined);
    return result;
  }
}

function bitsOf(point: Point): IoBit[] {
  const bits = ioBitsOf(point);
  if (bits.length > 0) return bits;
  throw new Refused(`${point.text} is not an X or a Y, and only those can be forced; other devices take a write`);
}
