// Runs of raw points, as protocols name them.
import { cpuAtUnit } from '../../runtime/cpus/areas';
import { rangeHolding } from '../../runtime/cpus/memory-map';
import type { DataType } from '../../runtime/memory/data-types';
import {
  DEVICES,
  FILE_BLOCK_POINTS,
  formatBufferWord,
  formatDevice,
  type DeviceName,
} from '../../runtime/memory/devices';
import { bufferOwners, type Area, type Layout, type ModuleArea } from '../../runtime/memory/layout';
import { Shape, type Location } from '../../runtime/memory/location';

export interface Run {
  /** R is the block of ZR that RSET has chosen, and G a module's buffer memory. */
  readonly device: DeviceName | 'R' | 'G';
  /** For G, the module's head address: 0x20 for `U2\G`. */
  readonly head?: number;
  /** The number of the first device. */
  readonly first: number;
  /** How many of `unit`. */
  readonly count: number;
  /**
   * As bits, a value is one byte, 0 or 1, and a word device gives 16, lowest first. As words, a value is two bytes,
   * low byte first, and holds 16 points of a bit device.
   */
  readonly unit: 'bit' | 'word';
  /** For a word device as bits: how many bits to skip, from bit 0 of `first`. It may be more than 15. */
  readonly bit?: number;
}

export interface RunWrite extends Run {
  /** Exactly `count` values. */
  readonly data: Uint8Array;
}

export type AccessRefusal =
  | 'out-of-range'
  | 'no-module'
  | 'not-allowed'
  | 'real-input'
  | 'module-lost'
  /** RUN or PAUSE after a stop error, which needs a reset. */
  | 'stop-error'
  | 'not-stopped'
  /** The gateway is shutting down, or its scan does not answer. */
  | 'unavailable';

/** A request that changed nothing. */
export class AccessRefused extends Error {
  constructor(
    readonly reason: AccessRefusal,
    message: string,
  ) {
    super(message);
  }
}

export const isBitDevice = (device: Run['device']): boolean =>
  device !== 'G' && device !== 'R' && DEVICES[device].unit === 'bit';

export function nameOf({ device, head = 0, first }: Pick<Run, 'device' | 'head' | 'first'>): string {
  if (device === 'G') return formatBufferWord(head >> 4, first);
  return device === 'R' ? `R${first}` : formatDevice(device, first);
}

export function moduleOf(run: Run, layout: Layout): ModuleArea {
  const module = bufferOwners(layout).find(({ head, bufferWords }) => head === run.head && bufferWords > 0);
  if (module) return module;
  throw new AccessRefused('no-module', `no module with buffer memory holds ${nameOf(run)}`);
}

/** Of CPU shared memory, only as far as the words from the run's start exist and are refreshed. */
function bufferOf(run: Run, layout: Layout): Area {
  const { buffer, head } = moduleOf(run, layout);
  const cpu = cpuAtUnit(layout, head / 16);
  if (!cpu) return buffer;
  const { first = 0, count = 0 } = rangeHolding(cpu.ranges, run.first) ?? {};
  return { ...buffer, end: buffer.address + 2 * (first + count) };
}

function areaOf(run: Run, layout: Layout, fileBlockOffset: number): Area {
  if (run.device === 'G') return bufferOf(run, layout);
  if (run.device !== 'R') return layout.devices[run.device];
  const address = layout.devices.ZR.address + fileBlockOffset;
  const end = Math.min(address + FILE_BLOCK_POINTS * 2, layout.devices.ZR.end);
  return { address, end, points: (end - address) / 2 };
}

const BOOL: DataType = { kind: 'BOOL' };
const INT: DataType = { kind: 'INT' };

/** Where a run lies; its `end` is the run's own. Throws `AccessRefused` unless all of it exists. */
export function locate(run: Run, layout: Layout, fileBlockOffset = 0): Location {
  const { device, first, count, unit, bit = 0 } = run;
  const area = areaOf(run, layout, fileBlockOffset);
  const type: DataType = { kind: 'ARRAY', element: unit === 'bit' ? BOOL : INT, ranges: [{ from: 1, to: count }] };
  const at = (shape: Shape, offset: number, detail: number, bytes: number): Location => {
    const address = area.address + offset;
    const isWhole = Number.isInteger(first) && Number.isInteger(count) && first >= 0 && count > 0 && bit >>> 0 === bit;
    if (isWhole && address + bytes <= area.end) return { type, shape, address, detail, end: address + bytes };
    throw new AccessRefused('out-of-range', `there are not ${count} ${unit}s from ${nameOf(run)} on`);
  };
  if (isBitDevice(device))
    return unit === 'bit' ? at(Shape.bits, first, 0, count) : at(Shape.digits, first, count * 4, count * 16);
  if (unit === 'word') return at(Shape.words, first * 2, 0, count * 2);
  return at(Shape.wordBit, (first + (bit >>> 4)) * 2, bit & 15, Math.ceil(((bit & 15) + count) / 16) * 2);
}
