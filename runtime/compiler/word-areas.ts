import { areaOf } from '../cpus/areas';
import { WRITABLE } from '../cpus/memory-map';
import { DEVICES, type DeviceName } from '../memory/devices';
import type { Layout } from '../memory/layout';
import { Shape } from '../memory/location';
import type { CompiledProject, Label } from './compiled';
import { isAllWords } from './places';

/** What `@` may reach: word devices, buffer and shared memory, and labels that hold words. */
export function wordAreasOf(layout: Layout, labels: readonly Label[]): CompiledProject['wordAreas'] {
  const areas = [
    ...Object.entries(layout.devices).flatMap(([name, area]) =>
      DEVICES[name as DeviceName].unit === 'word' ? [area] : [],
    ),
    ...layout.modules.map(({ buffer }) => buffer),
    ...(layout.cpus ?? []).flatMap((cpu) => (cpu.isOwn ? WRITABLE : cpu.ranges).map((range) => areaOf(cpu, range))),
    ...labels.filter(
      ({ device, shape, constant, type }) =>
        !device && !constant && shape === Shape.words && type.kind !== 'STRUCT' && isAllWords(type),
    ),
  ].sort((a, b) => a.address - b.address || a.end - b.end);
  const starts = Int32Array.from(areas, ({ address }) => address >> 1);
  const ends = Int32Array.from(areas, ({ end }) => end >> 1);
  return { starts, ends };
}
