import type { ModuleSlot } from '../settings';
import { DEFAULT_POINTS, DEVICES, type DeviceName, type DevicePoints } from './devices';
import { REGISTERS_END } from './registers';

export interface Area {
  readonly address: number;
  readonly points: number;
  /** The first address past the area. */
  readonly end: number;
}

export interface ModuleArea extends ModuleSlot {
  readonly buffer: Area;
  /** A 32-bit word: 0 while the module answers, else the error that an access to its buffer memory raises. */
  readonly faultAddress: number;
}

/** Where everything lies in the one shared memory. Plain data, so that it can cross threads. */
export interface Layout {
  readonly devices: Readonly<Record<DeviceName, Area>>;
  /** For each timer, a 32-bit count of the microseconds that have not yet made a whole unit. */
  readonly remainders: Readonly<Record<'T' | 'ST', Area>>;
  readonly modules: readonly ModuleArea[];
  /** Five 32-bit words that say how far the CPU's calendar is from the system's. A power cycle keeps them. */
  readonly clockOffset: Area;
  /** Labels, edge memories and constants; the compiler shares it out. Pages that stay untouched cost nothing. */
  readonly programData: Area;
  /** All of a plant model's memory, which no program of the controller can reach and no reset clears. */
  readonly plantData: Area;
  readonly bytes: number;
}

export const PAGE_BYTES = 65536;
const PROGRAM_DATA_BYTES = 32 * 1024 * 1024;
const PLANT_DATA_BYTES = 8 * 1024 * 1024;
// Digits are read and written eight points at a time, so every area has slack behind it.
const SLACK_BYTES = 8;

export function alignUp(value: number, boundary: number): number {
  return Math.ceil(value / boundary) * boundary;
}

export function createLayout(points: DevicePoints, slots: readonly ModuleSlot[]): Layout {
  let next: number = REGISTERS_END;
  const take = (count: number, bytesEach: number): Area => {
    const area = { address: next, points: count, end: next + count * bytesEach };
    next = alignUp(area.end + SLACK_BYTES, 16);
    return area;
  };
  const devices = Object.fromEntries(
    Object.entries(DEVICES).map(([name, kind]) => [name, take(points[kind.sizedBy], kind.unit === 'bit' ? 1 : 2)]),
  ) as Record<DeviceName, Area>;
  const remainders = { T: take(points.T, 4), ST: take(points.ST, 4) };
  const modules = slots.map(({ name, head, points, bufferWords }) => ({
    name,
    head,
    points,
    bufferWords,
    faultAddress: take(1, 4).address,
    buffer: take(bufferWords, 2),
  }));
  const clockOffset = take(5, 4);
  const programData = take(PROGRAM_DATA_BYTES, 1);
  const plantData = take(PLANT_DATA_BYTES + 4 * slots.reduce((sum, { bufferWords }) => sum + bufferWords, 0), 1);
  return { devices, remainders, modules, clockOffset, programData, plantData, bytes: alignUp(next, PAGE_BYTES) };
}

const { SM, SD, Z, X, Y } = createLayout(DEFAULT_POINTS, []).devices;

/** The devices that lie at the same address in every layout. */
export const FIXED_AREAS = { SM, SD, Z, X, Y } as const;
