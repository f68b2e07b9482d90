import type { z } from 'zod';
import type { Diagnostics } from '../../../runtime/diagnostics';
import { isStation, LAST_NETWORK, LAST_STATION, MASTER_STATION } from '../../../runtime/scan/routing-table';
import { MOST_ROUTES, type RouteEntry } from '../../../runtime/scan/routing-table';
import { integer, keys, list } from '../yaml/fields';
import { itemsOf, part, type Placed } from '../yaml/place';

const network = integer(1, LAST_NETWORK);
const station = integer(1, MASTER_STATION).refine(
  isStation,
  `a station is 1 to ${LAST_STATION}, or ${MASTER_STATION} for a master.`,
);

export const routingSchema = keys({
  routes: list(keys({ to: network, network, station })).optional(),
});

type Section = Placed<z.output<typeof routingSchema>> | undefined;

/** The routing table at power-on. */
export function readRoutes(section: Section, diagnostics: Diagnostics): RouteEntry[] {
  const routes: RouteEntry[] = [];
  for (const { value, place } of itemsOf(part(section, 'routes'))) {
    if (routes.some(({ to }) => to === value.to))
      place.at('to').report(diagnostics, 'conflict', `network ${value.to} has a route already.`);
    else if (routes.push({ ...value }) > MOST_ROUTES)
      place.report(diagnostics, 'invalid-value', `the table holds at most ${MOST_ROUTES} routes.`);
  }
  return routes;
}
