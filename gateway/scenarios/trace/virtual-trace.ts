import { PointError, type Point } from '../../../runtime/points/point';
import type { Value } from '../../../runtime/points/values';
import { placeOf } from '../../../runtime/scan/requests';
import type { VirtualTarget } from '../virtual-target';
import type { TraceSink, Tracing } from './tracing';

const METHOD = 'Traced on the virtual clock, after every write, tick and scan.';

/** Looks after each write, tick and scan, and changes nothing in the machine. */
export function traceVirtual(target: VirtualTarget, points: readonly Point[], sink: TraceSink): Tracing {
  const { machine } = target;
  const { compiled } = machine;
  const places = points.map((point) => placeOf(point));
  const length = places.reduce((sum, place) => sum + place.length, 0);
  const [now, before] = [new Uint8Array(length), new Uint8Array(length)];
  const isOutput = points.map(({ device }) => device === 'Y');
  // An R moves with RSET, and a label when a program is loaded. Only the target can find those.
  const mayMove = points.map(({ windowed, device }) => windowed === true || device === undefined);

  const valueOf = (index: number): Value | undefined => {
    try {
      return target.read([points[index]])[0];
    } catch (error) {
      if (error instanceof PointError) return undefined;
      throw error;
    }
  };
  let isFirst = true;
  const look = (isMidScan: boolean): void => {
    const isReloaded = machine.compiled !== compiled;
    for (let index = 0, at = 0; index < places.length; at += places[index++].length) {
      if (isMidScan && !isOutput[index]) continue;
      const place = places[index];
      let isDue = isFirst || (mayMove[index] && (isReloaded || points[index].windowed));
      machine.readInto(place, now, at);
      for (let byte = at; byte < at + place.length; byte++) {
        if (now[byte] === before[byte]) continue;
        before[byte] = now[byte];
        isDue = true;
      }
      if (isDue)
        sink(machine.nowUs, index, points[index].type.kind === 'BOOL' && !mayMove[index] ? now[at] : valueOf(index));
    }
    isFirst = false;
  };
  look(false);
  machine.observe(look);
  return {
    method: METHOD,
    stop() {
      look(false);
      machine.observe(undefined);
    },
  };
}
