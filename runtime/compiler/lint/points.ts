import { DEVICES, type DeviceName } from '../../memory/devices';
import { deviceAt, liesIn, type Layout } from '../../memory/layout';
import type { Place } from '../ir';
import { extent, isStatic } from '../places';

export interface DevicePoint {
  readonly device: DeviceName;
  readonly number: number;
}

export function pointAt(layout: Layout, address: number): DevicePoint | undefined {
  const device = deviceAt(layout, address);
  return (
    device && {
      device,
      number: (address - layout.devices[device].address) >> (DEVICES[device].unit === 'word' ? 1 : 0),
    }
  );
}

/** The X or Y points that `count` values from a place cover, when they are known before it runs. */
export function ioPoints(
  { devices }: Layout,
  place: Place,
  count = 1,
): { device: 'X' | 'Y'; numbers: number[] } | undefined {
  const device = place.address < devices.Y.address ? 'X' : 'Y';
  const { address, end } = devices[device];
  if (!liesIn(place.address, devices[device]) || !isStatic(place) || place.isRemote) return undefined;
  const numbers: number[] = [];
  for (let at = place.address; at < Math.min(end, place.address + extent(place, count)); at++)
    numbers.push(at - address);
  return { device, numbers };
}
