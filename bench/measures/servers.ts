import { setTimeout as sleep } from 'node:timers/promises';
import type { Figure, Measure } from '../support/figure';
import { BenchGateway } from '../support/gateway';
import { LibmodbusServer } from '../support/libmodbus-server';
import { requestsPerSecond } from '../support/load-generator';
import { inTurns, median } from '../support/statistics';
import { MACHINE } from '../workloads/machine';
import { loadsFor, MODBUS_READ, SERVERS, type Load } from '../workloads/requests';

const BUSY_CLIENTS = 32;
const WARM_UP_MS = 1000;
const RATE = { rounds: 7, ms: 300 };
const LATENESS = { rounds: 5, ms: 1500 };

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
      const { reads, writes } = loadsFor(gateway);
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
