// Reads the cells of some rungs, all from between one pair of scans.
import { encode } from 'iconv-lite';
import { sizeOf, type DataType } from '../../../runtime/memory/data-types';
import { FIXED_AREAS, liesIn } from '../../../runtime/memory/layout';
import { Shape, type Location } from '../../../runtime/memory/location';
import { byteCount } from '../../../runtime/points/point';
import { decodeValue, numberAt } from '../../../runtime/points/values';
import { copyPlace } from '../../../runtime/scan/direct-reader';
import { placeOf } from '../../../runtime/scan/requests';
import type { Cell, Reading, Shift } from './plan';
import type { Observed } from './power';
import type { Level } from './types';

/** A longer text is cut, and so cannot be compared. */
const TEXT_BYTES = 128;
const { Y } = FIXED_AREAS;

export type ReadRaw = (locations: readonly Location[]) => Promise<readonly Uint8Array[]>;

interface Seen {
  readonly location: Location;
  readonly bytes: Uint8Array;
}

export const isCell = (reading: Reading | undefined): reading is Cell => !!reading && 'address' in reading;
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);

/** Bytes as they lie in memory. Read as bits, a Y would give its level in the field. */
function memoryAt(address: number, bytes: number): Location {
  const type: DataType = { kind: 'ARRAY', element: { kind: 'BOOL' }, ranges: [{ from: 1, to: bytes }] };
  return { type, shape: Shape.words, address, detail: 0, end: address + bytes };
}

function locate({ type: kind, shape, detail, address: base, start, end }: Cell, offset: number): Location | undefined {
  const address = base + offset;
  const type: DataType =
    kind === 'STRING' ? { kind, length: (Math.min(end - address, TEXT_BYTES) & ~1) - 1 } : { kind };
  const location = { type, shape, address, detail, end };
  return address >= start && sizeOf(type) > 0 && address + byteCount(location) <= end ? location : undefined;
}

const shiftKey = ({ address, isWide }: Shift): number => (isWide ? -address : address);

/** Leaves out a cell whose register was not as `shifts` says, and corrects `shifts`. */
async function readOnce(cells: readonly Cell[], shifts: Map<number, number>, read: ReadRaw): Promise<Map<Cell, Seen>> {
  const locations: Location[] = [];
  const ask = (location: Location): number => locations.push(location) - 1;
  const asked = cells.map((cell) => {
    const { shift, faultAddress, isOutput } = cell;
    const guess = shift ? (shifts.get(shiftKey(shift)) ?? 0) : 0;
    const location = locate(cell, guess * (shift?.stride ?? 0));
    const isOwnY = location && !isOutput && liesIn(location.address, Y);
    return {
      cell,
      guess,
      location,
      isOwnY,
      value: location && ask(isOwnY ? memoryAt(location.address, byteCount(location)) : location),
      register: shift && ask(memoryAt(shift.address, shift.isWide ? 4 : 2)),
      fault: faultAddress === undefined ? undefined : ask(memoryAt(faultAddress, 4)),
    };
  });
  const raw = await read(locations);
  const seen = new Map<Cell, Seen>();
  for (const { cell, guess, location, isOwnY, value, register, fault } of asked) {
    if (cell.shift && register !== undefined) {
      const actual = numberAt(cell.shift.isWide ? 'DINT' : 'INT', viewOf(raw[register]), 0);
      if (actual !== 0 || guess !== 0) shifts.set(shiftKey(cell.shift), actual);
      if (actual !== guess) continue;
    }
    if (!location || value === undefined || (fault !== undefined && raw[fault].some((byte) => byte !== 0))) continue;
    seen.set(cell, {
      location,
      bytes: isOwnY ? copyPlace(raw[value], { ...placeOf(location), address: 0 }) : raw[value],
    });
  }
  return seen;
}

/** `forces` gives levels by address. A cell whose index changes from one read to the next stays unknown. */
export async function observe(
  cells: readonly Cell[],
  read: ReadRaw,
  encoding: string,
  forces: ReadonlyMap<number, Level>,
): Promise<Observed> {
  const shifts = new Map<number, number>();
  const first = await readOnce(cells, shifts, read);
  const all = shifts.size === 0 ? first : await readOnce(cells, shifts, read);
  const find = (reading: Reading): Seen | undefined => (isCell(reading) ? all.get(reading) : undefined);
  return {
    value(reading) {
      if (reading && 'constant' in reading) return reading.constant;
      const seen = find(reading);
      if (!seen) return null;
      const value = decodeValue(seen.location, seen.bytes, encoding) as number | string;
      if (typeof value === 'string') return seen.bytes.includes(0) ? value : `${value}…`;
      return Number.isFinite(value) ? value : String(value);
    },
    comparable(reading) {
      if (reading && 'constant' in reading)
        return typeof reading.constant === 'string' ? encode(reading.constant, encoding) : reading.constant;
      const { bytes } = find(reading) ?? {};
      if (!reading || !bytes) return null;
      if (reading.type !== 'STRING') return numberAt(reading.type, viewOf(bytes), 0);
      return bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : null;
    },
    forced(reading) {
      const { location } = find(reading) ?? {};
      return location?.type.kind === 'BOOL' ? (forces.get(location.address) ?? null) : null;
    },
  };
}
