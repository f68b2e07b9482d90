// The scan and the master together, against modules that refuse values or forget their setup.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Buses } from '../../../drivers/bus/buses';
import { startBuses } from '../../../drivers/modbus/buses';
import { MODULE_DEFAULTS, type MapEntry } from '../../../drivers/modbus/settings';
import type { ModuleRun } from '../../../runtime/scan/io-plan';
import { createRig } from '../../support/rig';
import { MockServer } from './mock-server';

const OUT: MapEntry = { area: 'g', offset: 0, count: 4, table: 'holding', address: 0, access: 'write', safe: 1 };
const WATCHDOG = { table: 'holding', address: 8, value: 3 } as const;
const BAD = 999;

let server: MockServer;
let buses: Buses;

/** M0 writes D0-D3 to the module once, while it is online. D9 counts the scans in which it is not. */
async function start(entry: MapEntry, settings = {}) {
  server = await new MockServer().listen();
  const runs = [{ ...entry, area: 'G', holdsDints: entry.wordOrder && true } as ModuleRun];
  const modules = [{ name: 'm', at: 'X20', buffer: 4, online: 'M9' }];
  const list = 'LD M0\nAND M9\nTO H2 K0 D0 K4\nRST M0\nLDI M9\nINC D9';
  const rig = createRig({ modules, list }, { module: { runs } });
  const lines: string[] = [];
  buses = startBuses({
    buses: [{ name: 'b', type: 'modbus-tcp', host: '127.0.0.1', port: server.port, timeoutUs: 2e6, retries: 2 }],
    modules: [{ ...MODULE_DEFAULTS, name: 'm', bus: 'b', refreshUs: 20_000, map: [entry], ...settings }],
    images: rig.shared.modules,
    status: rig.status,
    log: { info() {}, warn: (line) => lines.push(line) },
  });
  await buses.ready();
  const unit = server.units[1];
  const until = async (actual: () => unknown, expected: unknown) => {
    for (let left = 3000; left > 0 && JSON.stringify(actual()) !== JSON.stringify(expected); left--) {
      rig.run(10);
      await sleep(2);
    }
    expect(actual()).toEqual(expected);
  };
  await until(() => rig.peek('M9'), 1);
  return {
    rig,
    unit,
    lines,
    until,
    held: () => unit.holding.slice(0, 4),
    buffer: () => [0, 1, 2, 3].map((word) => rig.peek(`U2\\G${word}`)),
    give: ([D0, D1, D2, D3]: number[]) => rig.write({ D0, D1, D2, D3, M0: 1 }),
    refuse(exception: number, isBad: (request: (typeof unit.requests)[0]) => boolean) {
      const answer = unit.answer.bind(unit);
      unit.answer = (message) => {
        const before = [...unit.holding];
        const reply = answer(message);
        if (!isBad(unit.requests.at(-1))) return reply;
        unit.holding = before;
        return Buffer.from([1, message[1] | 0x80, exception]);
      };
    },
  };
}

afterEach(async () => {
  await buses.stop();
  await server.close();
});

test.each([
  ['write', 3, [1, 1, 1, 1]],
  ['write', 4, [1, 1, 1, 1]],
  ['read-write', 3, [5, 5, 5, 5]],
] as const)('a %s value refused with exception %i is given up, and TO replaces it', async (access, exception, left) => {
  const { rig, until, held, buffer, give, refuse } = await start({ ...OUT, access });
  refuse(exception, ({ values }) => values?.includes(BAD));
  await give([5, 5, 5, 5]);
  await until(held, [5, 5, 5, 5]);
  await give([6, BAD, 6, 6]);
  await until(() => [rig.peek('D9') > 0, rig.peek('M9'), held(), buffer()], [true, 1, left, left]);
  await give([7, 7, 7, 7]);
  await until(held, [7, 7, 7, 7]);
});

test('a busy module still gets its value in the end', async () => {
  const { until, held, give, refuse } = await start(OUT);
  let refusals = 5;
  refuse(6, ({ values }) => values?.[0] === 5 && refusals-- > 0);
  await give([5, 5, 5, 5]);
  await until(held, [5, 5, 5, 5]);
});

test('a refused safe value does not keep the rest of its entry on', async () => {
  const { until, held, give, refuse } = await start(OUT);
  await give([5, 5, 5, 5]);
  await until(held, [5, 5, 5, 5]);
  refuse(3, ({ address, values }) => values?.[1 - address] === 1);
  expect(await buses.stop()).toEqual(['m']);
  expect(held()).toEqual([1, 5, 1, 1]);
});

test.each(['write', 'read-write'] as const)('a %s entry of 32-bit values has a 32-bit safe value', async (access) => {
  const { until, held, buffer, give } = await start({ ...OUT, access, wordOrder: 'high-first', safe: -100_000 });
  const safe = [0xfffe, 0x7960, 0xfffe, 0x7960];
  expect([held(), buffer()]).toEqual([safe, [0x7960, -2, 0x7960, -2]]);
  await give([1, 2, 3, 4]);
  await until(held, [2, 1, 4, 3]);
  await buses.stop();
  expect(held()).toEqual(safe);
});

test('a board that restarts unseen gets its setup again, and only then', async () => {
  const { rig, unit, until } = await start(OUT, { setup: [WATCHDOG] });
  await until(() => unit.requests.filter(({ address }) => address === 8).length > 4, true);
  unit.holding.fill(0);
  await until(() => unit.holding[8], 3);
  expect([unit.writes.filter(({ address }) => address === 8).length, rig.peek('D9')]).toEqual([2, 0]);
});

test('a setup that cannot be read back is logged once, and the module stays online', async () => {
  const { rig, unit, lines, until, refuse } = await start(OUT, { setup: [WATCHDOG] });
  refuse(2, ({ code }) => code === 3);
  await until(() => lines.length, 1);
  unit.requests = [];
  await until(() => unit.writes.length > 3, true);
  expect(lines).toEqual([expect.stringContaining('holding 8 does not read back, and is no longer checked')]);
  expect([unit.requests.filter(({ address }) => address === 8), rig.peek('D9')]).toEqual([[], 0]);
});
