// The devices that a station's data is refreshed to or from.
import type { z } from 'zod';
import { DEVICES, formatDevice } from '../../../../runtime/memory/devices';
import type { ModuleRun } from '../../../../runtime/scan/io-plan';
import type { DeviceRange } from '../../../../runtime/settings';
import { SLOT_POINTS } from '../../../../runtime/memory/slot-set';
import { listed } from '../../yaml/fields';
import type { Placed } from '../../yaml/place';
import { slotName, type ModuleContext } from '../module-kinds/kind';
import { fitsIn, overlap, type deviceRange } from '../ranges';

export interface LinkContext extends ModuleContext {
  readonly dir: string;
  /** The slots that hold refreshed X or Y. Stations may share one with each other, but not with a module. */
  readonly slots: Set<number>;
}

export interface RefreshRange extends DeviceRange {
  readonly device: Exclude<ModuleRun['area'], 'G'>;
}

/** Claims the range. Gives nothing, with the reason reported, when the station cannot have it. */
export function readRefreshRange(
  { value, place }: Placed<z.output<typeof deviceRange>>,
  allowed: readonly (RefreshRange['device'] | 'R')[],
  { cpu, claims, diagnostics, slots }: LinkContext,
): RefreshRange | undefined {
  const written = allowed.find((name) => name === value.device);
  if (!written) {
    place.report(diagnostics, 'invalid-value', `only ${listed(allowed)} can stand here.`);
    return undefined;
  }
  const device = written === 'R' ? 'ZR' : written;
  const range = { device, first: value.number, count: value.last - value.number + 1 };
  if (!fitsIn(range, cpu.points)) {
    const last = formatDevice(device, cpu.points[DEVICES[device].sizedBy] - 1);
    place.report(diagnostics, 'device-range', `the range runs past ${last}.`);
    return undefined;
  }
  const local = cpu.local.map((each) => (each.device === device ? overlap(each, range) : undefined));
  const shared = local.find((number) => number !== undefined);
  if (shared !== undefined) {
    place.report(
      diagnostics,
      'conflict',
      `${formatDevice(device, shared)} is a local device, which no link can reach.`,
    );
    return undefined;
  }
  if (!claims.claimRun(range.count, (index) => formatDevice(device, range.first + index), place)) return undefined;
  if (device !== 'X' && device !== 'Y') return range;
  for (let head = range.first & -SLOT_POINTS; head <= value.last; head += SLOT_POINTS) {
    if (!slots.has(head) && !claims.claim(slotName(head), place)) return undefined;
    slots.add(head);
  }
  return range;
}
