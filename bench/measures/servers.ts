import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway } from '../support/gateway';
import { LibmodbusServer } from '../support/libmodbus-server';
import { requestsPerSecond, type Exchange } from '../support/load-generator';
import { inTurns, median } from '../support/statistics';
import { MACHINE } from '../workloads/machine';

const BUSY_CLIENTS = 32;
const WARM_UP_MS = 1000;
const RATE = { rounds: 7, ms: 300 };
const LATENESS = { rounds: 5, ms: 1500 };

const SERVERS = `servers:
  mc: { port: 0, write: true }
  modbus: { port: 0, write: true, map: [{ holding: 0, count: 200, device: D1000 }] }
`;

// Reads are of ten words from D1000, and writes of ten from D1100.
const [ZEROS, ONES] = ['0000'.repeat(10), '0101'.repeat(10)];
const MODBUS_READ = { request: '0001 0000 0006 01 03 0000 000A', reply: `0001 0000 0017 01 03 14 ${ZEROS}` };
const MODBUS_WRITE = { request: `0001 0000 001B 01 10 0064 000A 14 ${ONES}`, reply: '0001 0000 0006 01 10 0064 000A' };
const MC_READ = {
  request: '5000 00FFFF0300 0C00 1000 0104 0000 E80300 A8 0A00',
  reply: `D000 00FFFF0300 1600 0000 ${ZEROS}`,
};
const MC_WRITE = {
  request: `5000 00FFFF0300 2000 1000 0114 0000 4C0400 A8 0A00 ${ONES}`,
  reply: 'D000 00FFFF0300 0200 0000',
};

type Load = readonly [port: number, exchange: Exchange];

async function rates(loads: readonly Load[], clients: number): Promise<Figure[]> {
  const jobs = loads.map((load) => () => requestsPerSecond(...load, clients, RATE.ms));
  const [theirs, ...ours] = (await inTurns(RATE.rounds, jobs)).map(median);
  return ['Modbus TCP', 'MC protocol'].map((name, at) => ({
    name: `${name} reads, ${clients} client${clients === 1 ? '' : 's'}`,
    value: ours[at] / theirs,
    unit: 'x libmodbus',
    atLeast: 0.5,
    detail: `${ours[at].toFixed(0)} a second against ${theirs.toFixed(0)}`,
  }));
}

async function lateness(gateway: BenchGateway, reads: readonly Load[], writes: readonly Load[]): Promise<Figure[]> {
  const jobs = [[], reads, writes].map((loads) => async () => {
    await gateway.reset();
    const clients = loads.map((load) => requestsPerSecond(...load, BUSY_CLIENTS / loads.length, LATENESS.ms));
    await Promise.all([sleep(LATENESS.ms), ...clients]);
    return (await gateway.status()).lateness.scan.p99Us;
  });
  const [quiet, ...busy] = (await inTurns(LATENESS.rounds, jobs)).map(median);
  return ['reading', 'writing'].map((work, at) => ({
    name: `scan p99 lateness, ${BUSY_CLIENTS} clients ${work}`,
    value: busy[at] / quiet,
    unit: 'x no clients',
    atMost: 2,
    detail: `${busy[at]} µs against ${quiet}`,
  }));
}

export const measure: Measure = {
  title: 'the Modbus and MC protocol servers against a libmodbus server',
  async *run() {
    const gateway = await BenchGateway.start({ ...MACHINE, 'rungate.yaml': MACHINE['rungate.yaml'] + SERVERS });
    let server: LibmodbusServer | undefined;
    try {
      server = await LibmodbusServer.start();
      const [modbus, mc] = [gateway.portOf('Modbus'), gateway.portOf('MC')];
      const reads: Load[] = [
        [modbus, MODBUS_READ],
        [mc, MC_READ],
      ];
      const writes: Load[] = [
        [modbus, MODBUS_WRITE],
        [mc, MC_WRITE],
      ];
      await Promise.all([...reads, ...writes].map((load) => requestsPerSecond(...load, 4, 2 * WARM_UP_MS)));
      for (const clients of [1, BUSY_CLIENTS]) yield* await rates([[server.port, MODBUS_READ], ...reads], clients);
      if (!(await gateway.status()).realTime)
        throw new Error('Measuring lateness needs root, or an rtprio limit of 50.');
      yield* await lateness(gateway, reads, writes);
    } finally {
      await Promise.all([gateway.stop(), server?.stop()]);
    }
  },
};
