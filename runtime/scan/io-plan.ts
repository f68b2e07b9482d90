// What X, Y and buffer memory are wired to. Plain data, so that it can cross threads.
import type { CpusPlan } from '../cpus/plan';
import type { NetworkPlan } from '../links/plan';
import { DEVICES } from '../memory/devices';
import type { Location } from '../memory/location';
import { IO_POINTS } from '../memory/slot-set';
import type { Scaling } from '../modules/scaling';
import type { ModuleSlot } from '../settings';
import type { RouteEntry } from './routing-table';

export interface InputPin {
  readonly x: number;
  readonly interrupt?: { readonly pointer: number; readonly edge: 'rising' | 'falling' | 'both' };
}

export interface OutputPin {
  readonly y: number;
  readonly safe: 0 | 1;
  /** PWM hardware drives it, which cannot send a counted train. */
  readonly pwm?: 'hardware';
}

/** Where a station's data may lie, besides X and Y. */
export type RefreshDevice = 'M' | 'L' | 'B' | 'D' | 'W' | 'ZR';

/** Consecutive points or words that are exchanged with a module. X is always 'read' and Y always 'write'. */
export interface ModuleRun {
  readonly area: 'X' | 'Y' | 'G' | RefreshDevice;
  /** From the module's head address, which for a station is 0, or from G0. */
  readonly offset: number;
  readonly count: number;
  readonly access: 'read' | 'write' | 'read-write';
  /** Left out, it is 0 for a 'write' run; a 'read-write' run is then left as it is. */
  readonly safe?: number;
  /** Its words pair up into 32-bit values, low word first, and `safe` is such a value. */
  readonly holdsDints?: boolean;
  /** It feeds a channel of a behaviour, which decides what shows at `offset`. A simulated write there sets it. */
  readonly isSource?: boolean;
  /** The bus carries `count` raw words, while the scan, and `safe`, have one digital value in the first cell. */
  readonly scaling?: Scaling;
}

/** Words of buffer memory that are copied to devices at input refresh, or from them at output refresh. */
export interface AutoRefreshRun {
  readonly direction: 'to' | 'from';
  readonly offset: number;
  readonly count: number;
  readonly device: 'D' | 'W' | 'ZR';
  readonly number: number;
}

export interface ModulePlan extends ModuleSlot {
  /** False for plain local memory, which is online from the start. */
  readonly onBus: boolean;
  /** Local memory that takes the place of a module on a bus, on the virtual clock. */
  readonly standsForBus?: boolean;
  /** One for each entry of the module's `map`, in that order. A driver names a run by its index. */
  readonly runs: readonly ModuleRun[];
  /** A bit that is on while the module is online. */
  readonly online?: Location;
  readonly onLoss: 'clear' | 'hold' | 'stop';
  /** With no poll for so long, it is the main thread that hangs, and the module counts as lost. */
  readonly silenceUs?: number;
  readonly autoRefresh?: readonly AutoRefreshRun[];
}

export interface IoPlan {
  /** At most `MAX_PINS` each, in the order of the bits of a `PinPort`. */
  readonly inputs: readonly InputPin[];
  readonly outputs: readonly OutputPin[];
  /** In the order of `Layout.modules`. */
  readonly modules: readonly ModulePlan[];
  /** The routing table at power-on. */
  readonly routes?: readonly RouteEntry[];
  readonly cpus?: CpusPlan;
  readonly networks?: readonly NetworkPlan[];
  /** True when no pin or bus is real. An outside write to any input then holds until its source next changes. */
  readonly simulated: boolean;
}

export const NO_IO: IoPlan = { inputs: [], outputs: [], modules: [], simulated: false };

/** A station of a network takes no slot: its runs say where its points are. */
export function isStation({ points }: ModuleSlot): boolean {
  return points === 0;
}

export function holdsWords({ area }: ModuleRun): boolean {
  return area === 'G' || DEVICES[area].unit === 'word';
}

/** Whether the run lies in buffer memory or a refresh device, which the images of X and Y do not cover. */
export function isStored({ area }: ModuleRun): boolean {
  return area !== 'X' && area !== 'Y';
}

export function safeValue(run: ModuleRun): number | undefined {
  if (run.access === 'read') return undefined;
  return run.access === 'write' ? (run.safe ?? 0) : run.safe;
}

/** The word of the safe value at this place in the run, or -1 when the run has none. */
export function safeWord(run: ModuleRun, at: number): number {
  if (run.safe === undefined) return run.access === 'write' ? 0 : -1;
  return (run.holdsDints && at % 2 === 1 ? run.safe >> 16 : run.safe) & 0xffff;
}

/** How many of a run's cells the scan uses. */
export function scanCells(run: ModuleRun): number {
  return run.scaling ? 1 : run.count;
}

/** 1 for each X or Y that a bus carries. */
export function busPoints({ modules }: IoPlan, device: 'X' | 'Y'): Uint8Array {
  const points = new Uint8Array(IO_POINTS);
  for (const { head, runs } of modules.filter(({ onBus, standsForBus }) => onBus || standsForBus))
    for (const { area, offset, count } of runs)
      if (area === device) points.fill(1, head + offset, head + offset + count);
  return points;
}

/** The mask that holds all of these pins. */
export function allPins(pins: readonly unknown[]): number {
  return (1 << pins.length) - 1;
}

export function safeLevels(outputs: readonly OutputPin[]): number {
  return outputs.reduce((levels, { safe }, pin) => levels | (safe << pin), 0);
}
