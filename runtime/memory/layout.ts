import { SHARED_WORDS, unitOfCpu } from '../cpus/memory-map';
import type { CpuSlot } from '../cpus/plan';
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

/** A CPU's shared memory; a peer's is a copy. A fault refuses it only to the servers: programs have the relays. */
export interface CpuArea extends ModuleArea, CpuSlot {
  /** The own CPU's `buffer` as it was at the last END, which is what the servers give out. */
  readonly atEnd?: Area;
  /** For the own CPU, the 32-bit words that S.TO keeps. */
  readonly handshake?: Area;
  /** A peer's devices, when it is simulated. No reset clears them. */
  readonly simulatedDevices?: Layout['devices'];
}

/** Where everything lies in the one shared memory. Plain data, so that it can cross threads. */
export interface Layout {
  readonly devices: Readonly<Record<DeviceName, Area>>;
  /** For each timer, a 32-bit count of the microseconds that have not yet made a whole unit. */
  readonly remainders: Readonly<Record<'T' | 'ST', Area>>;
  readonly modules: readonly ModuleArea[];
  /** In a multiple CPU system: the own CPU, then its peers. */
  readonly cpus?: readonly CpuArea[];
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

export function liesIn(address: number, area: Pick<Area, 'address' | 'end'>): boolean {
  return address >= area.address && address < area.end;
}

export function deviceAt({ devices }: Layout, address: number): DeviceName | undefined {
  return (Object.keys(DEVICES) as DeviceName[]).find((name) => liesIn(address, devices[name]));
}

export function createLayout(
  points: DevicePoints,
  slots: readonly ModuleSlot[],
  cpuSlots?: readonly CpuSlot[],
): Layout {
  let next: number = REGISTERS_END;
  const take = (count: number, bytesEach: number): Area => {
    const area = { address: next, points: count, end: next + count * bytesEach };
    next = alignUp(area.end + SLACK_BYTES, 16);
    return area;
  };
  const takeDevices = (): Layout['devices'] =>
    Object.fromEntries(
      Object.entries(DEVICES).map(([name, kind]) => [name, take(points[kind.sizedBy], kind.unit === 'bit' ? 1 : 2)]),
    ) as Record<DeviceName, Area>;
  const devices = takeDevices();
  const remainders = { T: take(points.T, 4), ST: take(points.ST, 4) };
  const modules = slots.map(({ name, head, points, bufferWords }) => ({
    name,
    head,
    points,
    bufferWords,
    faultAddress: take(1, 4).address,
    buffer: take(bufferWords, 2),
  }));
  const cpuAreas = cpuSlots?.map((slot): CpuArea => ({
    ...slot,
    name: `cpu${slot.number}`,
    head: unitOfCpu(slot.number) * 16,
    points: 0,
    bufferWords: SHARED_WORDS,
    faultAddress: take(1, 4).address,
    buffer: take(SHARED_WORDS, 2),
    ...(slot.isOwn && { atEnd: take(SHARED_WORDS, 2), handshake: take(4, 4) }),
  }));
  const clockOffset = take(5, 4);
  const programData = take(PROGRAM_DATA_BYTES, 1);
  const plantData = take(PLANT_DATA_BYTES + 4 * slots.reduce((sum, { bufferWords }) => sum + bufferWords, 0), 1);
  const cpus = cpuAreas?.map((cpu) => (cpu.isOwn ? cpu : { ...cpu, simulatedDevices: takeDevices() }));
  const bytes = alignUp(next, PAGE_BYTES);
  return { devices, remainders, modules, ...(cpus && { cpus }), clockOffset, programData, plantData, bytes };
}

/** All that a `U\G` can name. */
export function bufferOwners({ modules, cpus = [] }: Layout): ModuleArea[] {
  return [...modules, ...cpus];
}

const { SM, SD, Z, X, Y } = createLayout(DEFAULT_POINTS, []).devices;

/** The devices that lie at the same address in every layout. */
export const FIXED_AREAS = { SM, SD, Z, X, Y } as const;
