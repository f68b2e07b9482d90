import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import { ioBitsOf } from '../../../runtime/points/io-bits';
import { Refused } from '../../interface/gateway';
import { giveBack } from '../../interface/let-go';
import type { Route } from '../api/contract';
import { checked } from '../api/errors';
import { ioName } from '../api/names';
import { nameSchema } from '../api/value-set';
import { takenInputs } from './inputs';

const PRESS_MS = 600;

const schema = z.strictObject({ name: nameSchema });
/** A second press would take the flipped level for the one to go back to. */
const pressed = new Set<string>();

/** Flips a simulated input, so that a normally closed button opens. The gateway ends it, since the client may not stay. */
export const pressRoute: Route = {
  method: 'POST',
  path: '/api/v1/press',
  changes: true,
  async handle(context, { body, source }) {
    const { gateway } = context;
    const named = gateway.point(checked(schema, body).name);
    const { simulated, forces } = gateway.status();
    const bits = ioBitsOf(named);
    if (!simulated) throw new Refused('only a simulation has inputs to press');
    if (bits.length !== 1 || bits[0].device !== 'X') throw new Refused(`${named.text} is not one X`);
    const device = ioName(bits[0]);
    if (forces.some((force) => force.device === device)) throw new Refused(`${device} is forced. Release it first.`);
    if (pressed.has(device)) throw new Refused(`${device} is being pressed already`);

    const point = gateway.point(device);
    pressed.add(device);
    try {
      const [[level], taken] = await Promise.all([gateway.read([point]), takenInputs(context)]);
      await gateway.write([[point, level ? '0' : '1']]);
      gateway.log.info({ source }, `${source} pressed ${device}`);
      await sleep(PRESS_MS);
      await gateway.write([[point, level ? '1' : '0']]);
      if (taken && !taken.includes(device)) await giveBack(gateway, [point], source);
    } finally {
      pressed.delete(device);
    }
    return { pressed: device };
  },
};
