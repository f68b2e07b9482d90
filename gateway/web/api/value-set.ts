import { z } from 'zod';
import { typeName } from '../../../runtime/memory/data-types';
import { Shape, type Location } from '../../../runtime/memory/location';
import { ioBitsOf } from '../../../runtime/points/io-bits';
import { FILE_BLOCK_OFFSET, inFileBlock, PointError, type Point } from '../../../runtime/points/point';
import { decodeValue, type Value } from '../../../runtime/points/values';
import { withFields } from '../../../runtime/with-fields';
import type { Project } from '../../project/project';
import type { ApiContext } from './contract';
import { ApiError } from './errors';
import { describe, ioName, moduleOf, resolverOf } from './names';
import { bytesToRead, MOST_READ_BYTES } from './shared-reader';
import type { JsonValue, Reading } from './types';

export const MOST_NAMES = 1000;
const MOST_HINTS = 5;
const MOST_TRIES = 8;

export const nameSchema = z.string().max(256);
export const namesSchema = z.array(nameSchema).max(MOST_NAMES);

function toJson(value: Value): JsonValue {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Object.is(value, -0) ? '-0' : Number.isFinite(value) ? value : String(value);
  if (Array.isArray(value)) return value.map(toJson);
  return Object.fromEntries(Object.entries(value).map(([member, each]) => [member, toJson(each)]));
}

const int32 = (bytes: Uint8Array): number => Buffer.from(bytes).readInt32LE();

interface Entry {
  readonly fixed: Reading;
  /** The indexes are into the plan's locations. */
  readonly found?: { point: Point; at: number; faultAt?: number; ioNames: readonly string[] };
}

/** Where some names lie in one project, while RSET has chosen one block. */
class Plan {
  readonly locations: Location[] = [];
  readonly entries: readonly Entry[];
  /** Set if there is an R. */
  blockAt: number | undefined;
  private readonly faults = new Map<number, number>();
  private bytes = 0;
  private errors = 0;

  constructor(
    readonly project: Project,
    readonly block: number,
    names: readonly string[],
  ) {
    this.entries = names.map((name) => {
      try {
        return this.entry(name);
      } catch (error) {
        if (!(error instanceof PointError)) throw error;
        this.errors++;
        return { fixed: { name, error: error.message } };
      }
    });
  }

  private entry(name: string): Entry {
    const { project } = this;
    const point = resolverOf(project).resolve(name, this.errors < MOST_HINTS);
    if (point.windowed) this.blockAt ??= this.locations.push(FILE_BLOCK_OFFSET) - 1;
    const located = inFileBlock(point, this.block, project.layout);
    if (this.bytes + bytesToRead(located) > MOST_READ_BYTES)
      throw new PointError(`${name} does not fit: one read takes at most ${MOST_READ_BYTES / 1024} kB. Name less.`);
    this.bytes += bytesToRead(located);
    const ioNames = ioBitsOf(point).map(ioName);
    const module = moduleOf(project, point);
    const fixed: Reading = {
      name,
      type: typeName(point.type),
      ...describe(project, point),
      constant: point.constant || undefined,
      forcible: ioNames.length > 0 || undefined,
    };
    const at = this.locations.push(located) - 1;
    return { fixed, found: { point, at, faultAt: module && this.fault(module.faultAddress), ioNames } };
  }

  private fault(address: number): number {
    const location: Location = { type: { kind: 'DINT' }, shape: Shape.words, address, detail: 0, end: address + 4 };
    if (!this.faults.has(address)) this.faults.set(address, this.locations.push(location) - 1);
    return this.faults.get(address) as number;
  }
}

/** Names that are read together, again and again. It finds them anew after a reload, and a bad one spoils no other. */
export class ValueSet {
  private plan: Plan | undefined;
  /** A guess, which each read confirms or corrects. */
  private block = 0;

  constructor(
    private readonly context: Pick<ApiContext, 'gateway' | 'reader'>,
    private readonly names: readonly string[],
  ) {}

  /** All from between one pair of scans. */
  async read(): Promise<Reading[]> {
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const [plan, bytes] = await this.context.reader.read((project) => this.planFor(project));
      if (plan.blockAt !== undefined) this.block = int32(bytes[plan.blockAt]);
      if (plan.block === this.block) return this.readings(plan, bytes);
    }
    throw new ApiError('unavailable', 'the program keeps changing the block of R');
  }

  private planFor(project: Project): Plan {
    if (this.plan?.project !== project || this.plan.block !== this.block)
      this.plan = new Plan(project, this.block, this.names);
    return this.plan;
  }

  private readings({ entries, project }: Plan, bytes: readonly Uint8Array[]): Reading[] {
    const forces = entries.some(({ fixed }) => fixed.forcible) ? this.context.gateway.status().forces : [];
    const forced = new Set(forces.map(({ device }) => device));
    return entries.map(({ fixed, found }) => {
      if (!found) return fixed;
      return withFields(fixed, {
        value: toJson(decodeValue(found.point, bytes[found.at], project.cpu.stringEncoding)),
        forced: found.ioNames.some((name) => forced.has(name)) || undefined,
        lost: (found.faultAt !== undefined && int32(bytes[found.faultAt]) !== 0) || undefined,
      });
    });
  }
}
