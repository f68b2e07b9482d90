import { cleanUp, rungate, startGateway, waitFor, type RunningGateway } from '../../support/gateway';
import { about, NUMBERS, TEAR, threeProjects, TIMEOUT_MS } from './three-cpus';

afterAll(cleanUp);

const OUTCOME_UNKNOWN = 0x1003;
const NOT_SENT = 0x1f01;
const BLOCKS = 200;

let dirs: string[];
/** By number. */
const cpu: Record<number, RunningGateway> = {};

const value = async (n: number, name: string) => Number((await cpu[n].read(name))[name]);
const peerOf = async (n: number, other: number) =>
  (await cpu[n].status()).peers.find(({ name }) => name === `cpu${other}`);
const pairsOf = (numbers: number[]) => numbers.flatMap((n) => numbers.filter((m) => m !== n).map((m) => [n, m]));

async function start(n: number) {
  cpu[n] = await startGateway(dirs[n - 1]);
}

/** Each of these sees many new blocks of each other, and has seen none torn since it started. */
async function expectExchange(numbers: number[]) {
  await Promise.all(
    pairsOf(numbers).map(async ([n, other]) => {
      const { fresh, torn } = about(other);
      const wanted = (await value(n, fresh)) + BLOCKS;
      await waitFor(
        async () => (await value(n, fresh)) >= wanted,
        () => `CPU ${n} to see blocks of CPU ${other}. Log:\n${cpu[n].stderr}`,
      );
      expect(await cpu[n].read(torn)).toEqual({ [torn]: 0 });
      expect(await peerOf(n, other)).toMatchObject({ online: true });
    }),
  );
}

async function untilThirdIsLost() {
  for (const n of [1, 2]) {
    await cpu[n].until({ [about(3).lost]: 1, [about(3).ready]: 0 });
    expect(await peerOf(n, 3)).toMatchObject({ online: false, state: 'lost' });
  }
}

async function expectUndisturbed() {
  for (const [n, other] of pairsOf([1, 2])) {
    const { mode, error, scan, lateness } = await cpu[n].status();
    expect({ mode, error }).toEqual({ mode: 'run', error: null });
    expect(Math.max(scan.maxUs, lateness.scan.maxUs) / 1000).toBeLessThan(TIMEOUT_MS / 2);
    expect(await peerOf(n, other)).toMatchObject({ losses: 0 });
  }
}

/** CPU 1 writes D500 of CPU 3, and CPU 2 reads it. Gives their statuses. */
async function transfer(numbers = [1, 2]) {
  return Promise.all(
    numbers.map(async (n) => {
      await cpu[n].write({ M10: 1, D20: -1, D22: 0, D23: 0 });
      await cpu[n].until({ D22: 1 });
      const status = await value(n, 'D20');
      expect(await value(n, 'D23')).toBe(status === 0 ? 0 : 1);
      return status;
    }),
  );
}

async function expectTransfers(word: number) {
  await cpu[1].write({ D30: word });
  expect([...(await transfer([1])), ...(await transfer([2]))]).toEqual([0, 0]);
  expect(await value(2, 'D30')).toBe(word);
}

// The tests follow one another on the same three processes.
test('three gateways that start one by one find each other', async () => {
  dirs = await threeProjects();
  await start(2);
  await cpu[2].until({ [about(1).lost]: 1, [about(3).lost]: 1 });
  await start(3);
  await start(1);
  await expectExchange(NUMBERS);
  await expectTransfers(11);
});

test('one is killed and started again', async () => {
  await cpu[3].stop('SIGKILL');
  await untilThirdIsLost();
  expect(await transfer()).toEqual([NOT_SENT, NOT_SENT]);
  await expectExchange([1, 2]);

  const { stdout } = await rungate(['status', '-C', dirs[0]]);
  expect(stdout).toMatch(/peer +cpu2 at \S+ online.*\npeer +cpu3 at \S+ OFFLINE \(lost: /);
  const [, port] =
    /server listens on 127.0.0.1, TCP port (\d+)/.exec(cpu[1].stderr.replace(/.*MC protocol.*/, '')) ?? [];
  const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`);
  const metrics = await (await get('/metrics')).text();
  expect(metrics).toContain('rungate_peer_online{peer="cpu2"} 1\nrungate_peer_online{peer="cpu3"} 0\n');
  expect(await (await get('/healthz')).json()).toEqual({ healthy: true, stall: null, offlinePeers: ['cpu3'] });

  await start(3);
  await expectExchange(NUMBERS);
  expect(await value(3, 'D500')).toBe(0);
  await expectTransfers(22);
  await expectUndisturbed();
});

test('one is frozen with transfers pending, and thaws', async () => {
  await cpu[1].write({ D30: 33 });
  cpu[3].child.kill('SIGSTOP');
  expect(await transfer()).toEqual([OUTCOME_UNKNOWN, OUTCOME_UNKNOWN]);
  await untilThirdIsLost();
  await expectExchange([1, 2]);
  await expectUndisturbed();

  cpu[3].child.kill('SIGCONT');
  await cpu[1].until({ [about(3).lost]: 0 });
  // Its watchdog may have taken the pause for a scan that hung.
  if ((await cpu[3].status()).error) for (const mode of ['reset', 'run'] as const) await cpu[3].mode(mode);
  await expectExchange(NUMBERS);
  await expectTransfers(44);
  await cpu[3].untilLogged(/wrote D500 .* = 44/);
  expect(cpu[3].stderr.match(/wrote D500 .* = 33/g)?.length ?? 0).toBeLessThanOrEqual(1);
});

test('one is frozen, and then killed and started again', async () => {
  cpu[3].child.kill('SIGSTOP');
  await untilThirdIsLost();
  await cpu[3].stop('SIGKILL');
  await start(3);
  await expectExchange(NUMBERS);
  await expectUndisturbed();
  expect(await peerOf(1, 3)).toMatchObject({ losses: 3 });
  expect(cpu[1].stderr.match(/peer cpu3/g)?.length).toBeLessThanOrEqual(8);
});

test('the check for tearing finds one word of another scan', async () => {
  await cpu[3].write({ [TEAR]: 1 });
  for (const n of [1, 2]) await waitFor(async () => (await value(n, about(3).torn)) > 0);
  expect(await value(1, about(2).torn)).toBe(0);
});
