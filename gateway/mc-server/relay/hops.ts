// A frame has no hop count, so a gateway puts one in the monitoring timer of what it relays: 231 from the first, 230
// from the second, and so on. Any CPU takes these as ordinary times of about a minute. The count travels with the
// request, so it holds however the tables change on the way.
import { TIMER_UNIT_MS } from '../../mc/frame';

/** As on a MELSECNET. */
export const MOST_HOPS = 7;
const FIRST_HOP = 231;

/** How many gateways have relayed a request that came with this timer. */
export function hopsOf(timer: number): number {
  return timer <= FIRST_HOP && timer > FIRST_HOP - MOST_HOPS ? FIRST_HOP - timer + 1 : 0;
}

/** The timer with which it goes on. */
export function nextTimer(timer: number): number {
  return FIRST_HOP - hopsOf(timer);
}

/** A timer of 0 sets no limit. */
export function patienceMs(timer: number): number {
  return timer === 0 ? Infinity : timer * TIMER_UNIT_MS;
}
