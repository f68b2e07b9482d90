import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { inspect, isDeepStrictEqual } from 'node:util';
import { cleanUp, rungate, startGateway, waitFor } from '../../support/gateway';
import { Pymodbus } from '../modbus/pymodbus';

const station = new Pymodbus('tcp');
afterAll(async () => {
  await station.unplug();
  await cleanUp();
});

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(servers.map((server) => new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((resolve) => server.close(resolve))));
  return ports;
}

const project = (self: number, ports: number[], more = '') => `
format: 1
cpu: {scan: 2ms, watchdog: 5s}
programs: [main.st]
servers: {mc: {port: ${ports[self - 1]}}}
links:
  - network: 1
    at: X80
    self: ${self}
    stations:
      - {station: 1, url: "mc://127.0.0.1:${ports[0]}", timeout: 2s, b: B0-B1F, w: W0-WF}
      - {station: 2, url: "mc://127.0.0.1:${ports[1]}", timeout: 2s, b: B20-B2F, w: [W10, W100-W4BA], online: M900}
${more}`;

const field = () => `
  - network: 2
    at: XA0
    stations:
      - station: 3
        bus: plant
        unit: 7
        rx: {to: X1000-X1007, discrete: 0}
        ry: [{from: Y1000-Y1001, coil: 4}, {from: M10, coil: 9, safe: 1}]
        rwr: {to: W1000-W1001, input: 8}
        rww: {from: D200, holding: 100, safe: 50}
buses: {plant: ${station.bus}}
`;

// The station's inputs go through the second gateway and back to its outputs. D0 counts blocks that were not whole.
const FIRST = `
B1E := X1003; W5 := W1001;
S_ZCOM_J(TRUE, 1);
Y1000 := B2F; Y1001 := TRUE; D200 := W10;
IF W100 <> W4BA OR W100 <> W300 OR K2B20 <> (W100 AND 255) THEN D0 := D0 + 1; END_IF;
IF W100 <> D1 THEN D1 := W100; D2 := D2 + 1; END_IF;
SP_REFDVRDW(M0, HA, D10, D20, 2, M100);
IF M100 THEN D21 := D21 + 1; END_IF;`;
const SECOND = 'B2F := B1E; W10 := W5 + 1; D0 := D0 + 1; FMOV(TRUE, D0, 955, W100); K2B20 := D0;';

const SAFE = [[0, 0], [1], [50]];
const DRIVEN = [[1, 1], [0], [-1233 & 0xffff]];
const outputs = () => [
  station.written('coil', 4, 2),
  station.written('coil', 9, 1),
  station.written('holding', 100, 1),
];
const untilOutputs = (expected) =>
  waitFor(
    () => isDeepStrictEqual(outputs(), expected),
    () => `${inspect(expected)}; pymodbus has ${inspect(outputs())}`,
  );

test('two gateways share B and W, and a Modbus station is refreshed, replayed and left safe', async () => {
  const [ports] = await Promise.all([freePorts(2), station.plugIn()]);
  const [first, second] = await Promise.all([
    startGateway({ 'rungate.yaml': project(1, ports, field()), 'main.st': FIRST }),
    startGateway({ 'rungate.yaml': project(2, ports), 'main.st': SECOND }, { sim: true }),
  ]);
  const file = join(first.dir, 'links.rec');
  const recorded = rungate(['record', '-C', first.dir, '--for', '2s', file]);
  station.set('discrete', 3, 1);
  station.set('input', 9, -1234 & 0xffff);
  await untilOutputs(DRIVEN);
  await first.until({ M900: 1, SB0B0: 0, SB2B0: 0 });
  await first.write({ D10: 3, D11: 1, M0: 1 });
  await first.until({ D21: -1233 });
  await waitFor(async () => (await first.read('D2')).D2 > 100);

  await second.mode('stop');
  await first.until({ M900: 0, SB0B0: 1, SW0B0: 2, W10: 0, B2F: 0 });
  expect((await first.status()).peers).toMatchObject([{ state: 'stalled', lastFault: 'its CPU is in STOP' }]);
  await second.mode('run');
  await first.until({ M900: 1, B2F: 1 });

  await second.stop('SIGKILL');
  await first.until({ M900: 0, SB0B0: 1, SW0B0: 2, W10: 0, B2F: 0 });
  expect((await first.status()).peers).toMatchObject([{ name: 'net1-2', online: false }]);
  await startGateway(second.dir, { sim: true });
  await first.until({ M900: 1, SB0B0: 0, SW0B0: 0, W10: -1233 });
  await untilOutputs(DRIVEN);
  expect(await first.read('D0')).toEqual({ D0: 0 });
  expect(await recorded).toMatchObject({ status: 0 });
  expect(await rungate(['replay', file, first.dir])).toMatchObject({ status: 0 });

  await first.mode('stop');
  await untilOutputs(SAFE);
  await first.mode('run');
  await untilOutputs(DRIVEN);
  await first.stop('SIGKILL');
  expect(await rungate(['safe-outputs', first.dir])).toMatchObject({ status: 0 });
  await untilOutputs(SAFE);
}, 120_000);
