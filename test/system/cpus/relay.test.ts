import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import McProtocol from 'mcprotocol';
import { cleanUp, rungate, startGateway, waitFor } from '../../support/gateway';

afterAll(cleanUp);

async function start(numbers: string, yaml: string, program: string) {
  const gateway = await startGateway({
    'rungate.yaml': `format: 1\nboard: sim\nprograms: [main.st]\nservers: {mc: {port: 0, ${numbers}}}\n${yaml}`,
    'main.st': program,
  });
  const port = Number((await waitFor(() => /MC protocol server .* TCP port (\d+)/.exec(gateway.stderr)))[1]);
  return { gateway, port };
}

/** The library has no setting for the route, so its network, PC and I/O numbers are replaced as a frame leaves. */
async function readD100(port: number, route: number[]) {
  const quiet = jest.spyOn(console, 'log').mockImplementation(() => {});
  const client = new McProtocol();
  try {
    await new Promise((done) =>
      client.initiateConnection({ host: '127.0.0.1', port, frame: '3E', ascii: false }, done),
    );
    const write = client.isoclient.write.bind(client.isoclient);
    client.isoclient.write = (frame: Buffer) =>
      write(Buffer.of(...frame.subarray(0, 2), ...route, ...frame.subarray(6)));
    client.addItems('D100');
    return await new Promise((done) => client.readAllItems((isBad, { D100 }) => done(isBad ? 'refused' : D100)));
  } finally {
    client.dropConnection();
    quiet.mockRestore();
  }
}

test("npm's mcprotocol reads another CPU, and another network once a running program has given it a route", async () => {
  const far = await start('network: 3, station: 5', 'cpus: {self: 2}', 'D100 := 1234;');
  const url = `"mc://127.0.0.1:${far.port}"`;
  const near = await start(
    'network: 1',
    `cpus: {self: 1, start_wait: 0ms, peers: {2: ${url}}}\nrouting: {stations: [{network: 2, station: 1, url: ${url}}]}`,
    'D100 := 1; SP_RTWRITE(M0, 3, D0); S_RTREAD(TRUE, 3, D10);',
  );
  await Promise.all([near.gateway.until({ D100: 1 }), far.gateway.until({ D100: 1234 })]);
  expect(await readD100(near.port, [0, 0xff, 0xe0, 3])).toBe(1);
  expect(await readD100(near.port, [0, 0xff, 0xe1, 3])).toBe(1234);
  expect(await readD100(near.port, [3, 5, 0xff, 3])).toBe('refused');
  await near.gateway.write({ D0: 2, D1: 1, M0: 1 });
  await near.gateway.until({ D10: 2, D11: 1 });
  await near.gateway.write({ M0: 0 });
  appendFileSync(join(near.gateway.dir, 'main.st'), 'D20 := 1;');
  await rungate(['reload', '-C', near.gateway.dir]);
  await near.gateway.until({ D20: 1 });
  expect(await readD100(near.port, [3, 5, 0xff, 3])).toBe(1234);
}, 60_000);
