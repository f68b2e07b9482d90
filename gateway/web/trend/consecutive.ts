// Names the values that follow a device or label, for the watch list.
import { z } from 'zod';
import { consecutive, deviceNumber, nameInList } from '../../../runtime/points/point';
import { CommandError } from '../../common/command-error';
import { expandRanges } from '../../common/device-arguments';
import { Refused, type Gateway } from '../../interface/gateway';
import { refusing } from '../../interface/refusing';
import type { Route } from '../api/contract';
import { checked } from '../api/errors';
import { nameSchema } from '../api/value-set';
import { LONGEST_RUN, type RunView } from './types';

const request = z.object({ name: nameSchema, count: z.coerce.number().int().min(1).max(LONGEST_RUN) });
const LAST_SUBSCRIPT = /^(.*[[,]\s*)(-?\d+)(\s*\])$/;

type Host = Pick<Gateway, 'project' | 'point'>;

function rangeOf(name: string): string[] {
  try {
    return expandRanges([name]);
  } catch (error) {
    throw error instanceof CommandError ? new Refused(error.message) : error;
  }
}

/** A range such as `D0-D9` has a count of its own. */
function consecutiveNames(gateway: Host, name: string, count: number): string[] {
  const range = rangeOf(name);
  if (range.length > LONGEST_RUN) throw new Refused(`${name} holds more than ${LONGEST_RUN} values`);
  if (range[0] !== name) return range;
  const first = gateway.point(name);
  const { layout } = gateway.project;
  const points = refusing(() => consecutive(first, count));
  const start = first.type.kind === 'ARRAY' ? `${name}[${first.type.ranges.map(({ from }) => from).join(', ')}]` : name;
  const [, before, subscript, after] = LAST_SUBSCRIPT.exec(start) ?? [];
  const isFlat = !start.includes(',');
  return points.map((point, at) => {
    if (subscript !== undefined && isFlat) return `${before}${Number(subscript) + at}${after}`;
    if (at === 0) return start;
    if (first.device === 'G' && !first.declared && first.type.kind !== 'BOOL')
      return name.replace(/(?<=G)\d+/i, (word) => String(Number(word) + (point.address - first.address) / 2));
    const isR = first.windowed && !first.declared && first.type.kind !== 'BOOL';
    return isR ? name.replace(/\d+/, String(deviceNumber(point, 'ZR', layout))) : nameInList(point, at, layout);
  });
}

export const consecutiveRoute: Route = {
  method: 'GET',
  path: '/api/v1/consecutive',
  changes: false,
  handle({ gateway }, { query }): RunView {
    const { name, count } = checked(request, { count: 1, ...Object.fromEntries(query) });
    return { names: consecutiveNames(gateway, name, count) };
  },
};
