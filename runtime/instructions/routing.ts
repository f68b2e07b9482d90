import { isNetwork, isStation, MOST_ROUTES } from '../scan/routing-table';
import { instruction, reads, writes, type Declaration, type KnownOperand } from './declaration';
import { ErrorCode, OK } from './error-codes';
import { hasOddDigits } from './support/digit-groups';

const { badDevice, badValue, outOfRange } = ErrorCode;

/** A relay network, a relay station and a word that is not used. */
const ROUTE = { length: 3, digits: true };

function predict({ n }: { readonly n: KnownOperand }): number {
  return n.constant === undefined || isNetwork(n.constant) ? OK : badValue;
}

export const ROUTING: readonly Declaration[] = [
  instruction({
    name: 'S.RTREAD',
    section: '8.2.1',
    summary: 'Stores the relay network and station for network n from d on, or zeros when it has no route.',
    operands: { n: reads('int'), d: writes('int', ROUTE) },
    pulse: true,
    errors: [badDevice, badValue, outOfRange],
    predict,
    run({ n, d }, { routes }) {
      if (hasOddDigits(d)) return badDevice;
      const to = n.int();
      if (!isNetwork(to)) return badValue;
      d.setInt(routes.network(to), 0);
      d.setInt(routes.station(to), 1);
      d.setInt(0, 2);
      return OK;
    },
  }),
  instruction({
    name: 'S.RTWRITE',
    section: '8.2.2',
    summary: 'Routes requests for network n through station s[1] of network s[0]. Two zeros delete the route.',
    operands: { n: reads('int'), s: reads('int', ROUTE) },
    pulse: true,
    errors: [badDevice, badValue, outOfRange],
    predict,
    run({ n, s }, { routes }) {
      if (hasOddDigits(s)) return badDevice;
      const to = n.int();
      if (!isNetwork(to)) return badValue;
      const network = s.int(0);
      const station = s.int(1);
      const isKnown = routes.network(to) !== 0;
      if (network === 0 && station === 0) {
        if (!isKnown) return badValue;
      } else if (!isNetwork(network) || !isStation(station) || (!isKnown && routes.count() >= MOST_ROUTES)) {
        return badValue;
      }
      routes.set(to, network, station);
      return OK;
    },
  }),
];
