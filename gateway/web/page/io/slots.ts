import type { RackModule, RackPoint, RackView, RackWord } from '../../api/types';

/** A place in the rack: the board's pins, a module, or the points that are wired to nothing. */
export interface Slot {
  /** The part of the route that picks it. */
  readonly key: string;
  readonly title: string;
  readonly kind: string;
  readonly points: readonly RackPoint[];
  readonly buffer: readonly RackWord[];
  readonly module?: RackModule;
}

const KINDS = { modbus: 'Modbus', serial: 'Serial', iio: 'IIO', mc: 'MC', local: 'Local' };

export function slotsOf({ gpio, modules, unwired, board }: RackView): Slot[] {
  const pins = {
    key: '-gpio',
    title: 'GPIO',
    kind: board === 'auto' ? 'On the board' : board,
    points: gpio,
    buffer: [],
  };
  const loose = { key: '-unwired', title: 'Not wired', kind: 'No pin or module', points: unwired, buffer: [] };
  return [
    ...(gpio.length > 0 ? [pins] : []),
    ...modules.map((module) => {
      const { name, typeName, kind, head, points, buffer, station } = module;
      const place = station ? `station ${station.number} of network ${station.network}` : `at X/Y${head}`;
      return { key: name, title: name, kind: `${typeName ?? KINDS[kind]} ${place}`, points, buffer, module };
    }),
    ...(unwired.length > 0 ? [loose] : []),
  ];
}
