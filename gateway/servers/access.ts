import { liesIn, type CpuArea, type Layout } from '../../runtime/memory/layout';
import { Shape, type Location } from '../../runtime/memory/location';
import { byteCount, FILE_BLOCK_OFFSET } from '../../runtime/points/point';
import type { Clear } from '../../runtime/scan/clear';
import { RequestRefused } from '../../runtime/scan/requests';
import type { ModeRequest } from '../../runtime/scan/status';
import { AccessRefused, locate, moduleOf, nameOf, type Run, type RunWrite } from '../common/runs';
import { someOf } from '../interface/audit-log';
import { Refused, type Gateway } from '../interface/gateway';
import type { Permissions } from '../project/server-settings/common';
import { Snapshots } from './snapshots';

export function mayWrite({ write }: Pick<Permissions, 'write'>, location: Location): boolean {
  if (typeof write === 'boolean') return write;
  return write.some(({ start, end }) => start <= location.address && location.address + byteCount(location) <= end);
}

const CLEARED: Readonly<Record<Clear, string>> = {
  error: 'the error',
  unlatched: 'unlatched memory',
  all: 'all memory',
};

const int32 = (bytes: Uint8Array): number => bytes[0] | (bytes[1] << 8) | (bytes[2] << 16) | (bytes[3] << 24);
const dependsOnState = ({ device }: Run): boolean => device === 'R' || device === 'G';

/** A server's way to the CPU. A method that cannot do as asked rejects with `AccessRefused`. */
export class ServerAccess {
  private readonly snapshots = new Snapshots(
    async (own) => (await this.gateway.readRaw([atLastEnd(wholeOf(own), this.gateway.project.layout)]))[0],
  );

  constructor(
    readonly gateway: Gateway,
    readonly permissions: Permissions,
  ) {}

  /** The values of each run, all from between one pair of scans. A Y is the level driven in the field. */
  async read(runs: readonly Run[]): Promise<Uint8Array[]> {
    const { gateway } = this;
    const { layout } = gateway.project;
    try {
      if (!runs.some(dependsOnState)) return await gateway.readRaw(runs.map((run) => locate(run, layout)));
      const own = layout.cpus?.[0];
      if (own && Snapshots.serves(runs, own)) return await this.snapshots.read(runs, own);
      const state = this.stateBehind(runs);
      // Block 0 is a guess, which the same read confirms or corrects.
      for (let block = 0, tries = 0; tries < 8; tries++) {
        const values = await gateway.readRaw([
          ...runs.map((run) => atLastEnd(locate(run, layout, block), layout)),
          ...state,
        ]);
        const chosen = this.fileBlockIn(values.splice(runs.length), runs);
        if (chosen === block) return values;
        block = chosen;
      }
      throw new AccessRefused('unavailable', 'the program keeps changing the block of R');
    } catch (error) {
      throw asAccessRefusal(error);
    }
  }

  /** Writes all the runs between one pair of scans, or none. `source` says who asks, for the log. */
  async write(runs: readonly RunWrite[], source: string): Promise<void> {
    const { gateway, permissions } = this;
    try {
      if (permissions.write === false) throw new AccessRefused('not-allowed', 'the server is read-only');
      const block = runs.some(dependsOnState)
        ? this.fileBlockIn(await gateway.readRaw(this.stateBehind(runs)), runs)
        : 0;
      const writes = runs.map((run) => {
        const location = locate(run, gateway.project.layout, block);
        if (run.data.length !== run.count * (run.unit === 'bit' ? 1 : 2))
          throw new RangeError(`${run.data.length} bytes are not ${run.count} ${run.unit}s`);
        if (mayWrite(permissions, location)) return { location, bytes: run.data };
        throw new AccessRefused('not-allowed', "it is not all within the server's write ranges");
      });
      await gateway.writeRaw(writes);
    } catch (error) {
      throw this.logged(error, source, () => `write ${someOf(runs, nameOf)}`);
    }
    gateway.audit.writes.record(source, () => `${source} wrote ${someOf(runs, describeWrite)}`);
  }

  /** Needs `remote_control`. */
  async setMode(mode: ModeRequest, source: string): Promise<void> {
    try {
      if (!this.permissions.remoteControl) throw new AccessRefused('not-allowed', 'remote_control is not set');
      await this.gateway.setMode(mode, source);
    } catch (error) {
      throw this.logged(error, source, () => `request ${mode.toUpperCase()}`);
    }
  }

  /** Needs `remote_control`. */
  async clear(what: Clear, source: string): Promise<void> {
    try {
      if (!this.permissions.remoteControl) throw new AccessRefused('not-allowed', 'remote_control is not set');
      await this.gateway.clear(what);
    } catch (error) {
      throw this.logged(error, source, () => `clear ${CLEARED[what]}`);
    }
    this.gateway.audit.modes.record(source, () => `${source} cleared ${CLEARED[what]}`);
  }

  /** The block of R, then the fault of each run's module. */
  private stateBehind(runs: readonly Run[]): Location[] {
    const faults = runs
      .filter(({ device }) => device === 'G')
      .map((run): Location => {
        const address = moduleOf(run, this.gateway.project.layout).faultAddress;
        return { type: { kind: 'DINT' }, shape: Shape.words, address, detail: 0, end: address + 4 };
      });
    return [FILE_BLOCK_OFFSET, ...faults];
  }

  /** Takes the values of `stateBehind`, and refuses a lost module. */
  private fileBlockIn([block, ...faults]: readonly Uint8Array[], runs: readonly Run[]): number {
    const lost = runs.filter(({ device }) => device === 'G').find((_, at) => int32(faults[at]) !== 0);
    if (lost) throw new AccessRefused('module-lost', `the module that holds ${nameOf(lost)} does not answer`);
    return runs.some(({ device }) => device === 'R') ? int32(block) : 0;
  }

  private logged(error: unknown, source: string, attempt: () => string): unknown {
    const refusal = asAccessRefusal(error);
    if (refusal instanceof AccessRefused)
      this.gateway.audit.refusals.record(source, () => `${source} could not ${attempt()}: ${refusal.message}`);
    return refusal;
  }
}

function wholeOf({ buffer: { address, points, end } }: CpuArea): Location {
  const type = { kind: 'ARRAY', element: { kind: 'INT' }, ranges: [{ from: 1, to: points }] } as const;
  return { type, shape: Shape.words, address, detail: 0, end };
}

/** The own CPU's shared memory is given out as it was at END, since an error may have cut a later scan short. */
function atLastEnd(location: Location, { cpus }: Layout): Location {
  const { buffer, atEnd } = cpus?.[0] ?? {};
  if (!buffer || !atEnd || !liesIn(location.address, buffer)) return location;
  const shift = atEnd.address - buffer.address;
  return { ...location, address: location.address + shift, end: location.end + shift };
}

export function describeWrite(run: RunWrite): string {
  const { data, unit, count, bit } = run;
  const values =
    unit === 'bit' ? data : Int16Array.from({ length: count }, (_, at) => data[2 * at] | (data[2 * at + 1] << 8));
  const skipped = bit === undefined ? '' : ` from bit ${bit}`;
  return `${nameOf(run)}${skipped} (${count} ${unit}${count === 1 ? '' : 's'}) = ${someOf(values, String, ' ')}`;
}

function asAccessRefusal(error: unknown): unknown {
  const cause = error instanceof Refused ? (error.cause ?? error) : error;
  if (cause instanceof Refused) return new AccessRefused('unavailable', cause.message);
  if (!(cause instanceof RequestRefused)) return error;
  const { reason, message } = cause;
  if (reason === 'real-input' || reason === 'stop-error' || reason === 'not-stopped')
    return new AccessRefused(reason, message);
  if (reason === 'shared-memory') return new AccessRefused('not-allowed', message);
  return new AccessRefused(reason === 'too-large' ? 'out-of-range' : 'unavailable', message);
}
