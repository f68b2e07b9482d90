// A gateway on a network of gateways, with the B and W that it owns.
import type { z } from 'zod';
import { formatDuration } from '../../../../runtime/duration';
import { holdsWords, type ModuleRun } from '../../../../runtime/scan/io-plan';
import { Limit } from '../../../mc/frame';
import { duration, keys, list } from '../../yaml/fields';
import { itemsOf, part, type Placed } from '../../yaml/place';
import { mcAddress, PASSWORD_KEYS, readPeerAddress } from '../peer-address';
import { deviceRange } from '../ranges';
import { readRefreshRange, type LinkContext } from './refresh-range';
import { STATE_REGISTERS, STATION_KEYS, type StationSide } from './station';

const DEFAULTS = { pollUs: 5000, timeoutUs: 500_000 };
const MOST = { words: Limit.words - STATE_REGISTERS.length, ranges: Limit.blocks - STATE_REGISTERS.length };

export const gatewayStationSchema = keys({
  ...STATION_KEYS,
  url: mcAddress.optional(),
  b: list(deviceRange).optional(),
  w: list(deviceRange).optional(),
  poll: duration({ minUs: 1000, maxUs: 10_000_000, stepUs: 1000 }).default(DEFAULTS.pollUs),
  timeout: duration({ minUs: 10_000, maxUs: 60_000_000, stepUs: 1000 }).default(DEFAULTS.timeoutUs),
  ...PASSWORD_KEYS,
});
export type GatewayStation = z.output<typeof gatewayStationSchema>;

/** The ranges that a station owns. One request must hold them all, so that they come from one scan. */
export function readOwnedRuns(station: Placed<GatewayStation>, context: LinkContext): ModuleRun[] {
  const { diagnostics } = context;
  const runs = (['W', 'B'] as const).flatMap((area) =>
    itemsOf(part(station, area === 'B' ? 'b' : 'w')).flatMap((item): ModuleRun | [] => {
      const range = readRefreshRange(item, [area], context);
      if (area === 'B' && range && (range.first | range.count) % 16 !== 0)
        item.place.report(diagnostics, 'invalid-value', 'B is shared in whole groups of 16 points, such as B20-B3F.');
      return range ? { area, offset: range.first, count: range.count, access: 'read' } : [];
    }),
  );
  const words = runs.reduce((sum, run) => sum + (holdsWords(run) ? run.count : Math.ceil(run.count / 16)), 0);
  if (words > MOST.words || runs.length > MOST.ranges) {
    const message =
      `a station can own ${MOST.words} words in ${MOST.ranges} ranges, counting 16 points of B as a word. ` +
      `This one has ${words} in ${runs.length}.`;
    station.place.report(diagnostics, 'device-range', message);
  }
  return runs;
}

export function readGatewayStation(station: Placed<GatewayStation>, name: string, context: LinkContext): StationSide {
  const { value, place } = station;
  const { diagnostics, isSimulated } = context;
  const { url, poll: pollUs, timeout: timeoutUs } = value;
  const runs = readOwnedRuns(station, context);
  if (!url) {
    if (!isSimulated && !place.hasMistake)
      place.report(diagnostics, 'missing-key', 'another station needs its address. Add url: mc://HOST:PORT.');
    return { runs };
  }
  if (timeoutUs <= pollUs) {
    const message = `the timeout (${formatDuration(timeoutUs)}) must be longer than poll (${formatDuration(pollUs)}).`;
    place.at(place.has('timeout') ? 'timeout' : 'poll').report(diagnostics, 'conflict', message);
  }
  return { runs, peer: { name, pollUs, timeoutUs, ...readPeerAddress({ value: { ...value, url }, place }, context) } };
}
