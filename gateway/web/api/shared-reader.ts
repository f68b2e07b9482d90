import { FIXED_AREAS, liesIn } from '../../../runtime/memory/layout';
import type { Location } from '../../../runtime/memory/location';
import { itemWords } from '../../../runtime/scan/mailbox';
import { placeOf } from '../../../runtime/scan/requests';
import type { Gateway } from '../../interface/gateway';
import type { Project } from '../../project/project';
import { ApiError } from './errors';

/** The most that one read may take of the scan's mailbox. */
export const MOST_READ_BYTES = 48 * 1024;
const MOST_TRIES = 8;

const { Y } = FIXED_AREAS;
const isOutput = ({ address }: Location): boolean => liesIn(address, Y);

export const bytesToRead = (location: Location): number => itemWords(placeOf(location).length) * 4;

const keys = new WeakMap<Location, string>();

function keyOf(location: Location): string {
  let key = keys.get(location);
  if (key === undefined) {
    const { shape, address, detail, length } = placeOf(location);
    keys.set(location, (key = `${shape} ${address} ${detail} ${length}`));
  }
  return key;
}

/** Locations that are read as one, each once. */
class Batch {
  readonly values: Promise<Uint8Array[]>;
  private readonly locations: Location[] = [];
  private readonly indexes = new Map<string, number>();
  private bytes = 0;
  private isSent = false;

  constructor(gateway: Pick<Gateway, 'readRaw'>) {
    this.values = Promise.resolve().then(() => {
      this.isSent = true;
      return gateway.readRaw(this.locations);
    });
  }

  /** Where each will be among the values, or nothing if they cannot all join. */
  add(locations: readonly Location[]): number[] | undefined {
    if (this.isSent) return undefined;
    const bytes = locations.reduce((sum, each) => sum + (this.indexes.has(keyOf(each)) ? 0 : bytesToRead(each)), 0);
    if (this.bytes > 0 && this.bytes + bytes > MOST_READ_BYTES) return undefined;
    this.bytes += bytes;
    return locations.map((location) => {
      const key = keyOf(location);
      if (!this.indexes.has(key)) this.indexes.set(key, this.locations.push(location) - 1);
      return this.indexes.get(key) as number;
    });
  }
}

/** Joins the reads of all pages. Those with a Y need the scan thread, so they go apart and the rest can go direct. */
export class SharedReader {
  private readonly open: { direct?: Batch; outputs?: Batch } = {};

  constructor(private readonly gateway: Pick<Gateway, 'project' | 'readRaw'>) {}

  /**
   * Reads the `locations` of a plan between one pair of scans. If a reload comes between, the plan is made again, so
   * the bytes always belong to the plan that comes back with them. They are shared: do not change them.
   */
  async read<Plan extends { readonly locations: readonly Location[] }>(
    planFor: (project: Project) => Plan,
  ): Promise<[plan: Plan, bytes: Uint8Array[]]> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const { project } = this.gateway;
      const plan = planFor(project);
      const bytes = plan.locations.length === 0 ? [] : await this.join(plan.locations);
      if (this.gateway.project === project) return [plan, bytes];
    }
    throw new ApiError('unavailable', 'the programs keep changing');
  }

  private async join(locations: readonly Location[]): Promise<Uint8Array[]> {
    const way = locations.some(isOutput) ? 'outputs' : 'direct';
    const indexes = this.open[way]?.add(locations) ?? (this.open[way] = new Batch(this.gateway)).add(locations) ?? [];
    const values = await (this.open[way] as Batch).values;
    return indexes.map((index) => values[index]);
  }
}
