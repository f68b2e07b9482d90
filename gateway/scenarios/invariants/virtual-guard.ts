import type { CompiledProject } from '../../../runtime/compiler/compiled';
import { SCALAR_BYTES, type Scalar } from '../../../runtime/memory/data-types';
import type { Point } from '../../../runtime/points/point';
import { numberAt } from '../../../runtime/points/values';
import type { Place } from '../../../runtime/scan/device-access';
import { placeOf } from '../../../runtime/scan/requests';
import type { VirtualMachine } from '../../../runtime/scan/virtual-machine';
import type { Guard } from '../guard/guard';

/** An hour is 3.6 million scans, so a scan that changes none of the points costs only their reading. */
export function guardMachine(machine: VirtualMachine, guard: Guard, locate: (point: Point) => Point): void {
  const { points, values } = guard;
  const kinds = points.map(({ type }) => type.kind as Scalar);
  const bytes = new Uint8Array(SCALAR_BYTES.LREAL);
  const view = new DataView(bytes.buffer);
  let places: Place[] = [];
  let placedIn: CompiledProject | undefined;
  const findPlaces = (): void => {
    places = points.map((point) => placeOf(locate(point)));
    placedIn = machine.compiled;
  };
  machine.afterScan = () => {
    let hasChanged = placedIn !== machine.compiled;
    if (hasChanged) findPlaces();
    for (let at = 0; at < places.length; at++) {
      machine.readInto(places[at], bytes);
      const value = numberAt(kinds[at], view, 0);
      if (value !== values[at]) hasChanged = true;
      values[at] = value;
    }
    if (hasChanged) guard.check(machine.nowUs);
  };
}
