import { setMaxListeners } from 'node:events';
import { HealthLog, LINES, PERIOD_MS } from '../../../gateway/peers/health-log';
import { MOST_WAITING } from '../../../gateway/peers/lane';
import { VirtualGateway } from '../../support/virtual-gateway';
import { frame3E } from '../mc-server/station';
import { closeAll, D, ScriptedCpu, UNLOCK, until, WRITE, Y } from './scripted-cpu';

afterEach(closeAll);
afterEach(() => jest.useRealTimers());

const D0 = { device: 'D', number: 0, words: 1 } as const;
const WRITE_D0 = { ...D0, bytes: Uint8Array.of(7, 0) };
const RELAYED = frame3E('0104 0000 000000 A8 0100', '02 05 FF03 00');

async function online(settings = {}) {
  const cpu = await new ScriptedCpu().listen();
  const opened = cpu.open(settings);
  await opened.untilState('online');
  return { cpu, ...opened, requests: () => cpu.asked.filter(({ code }) => code === D) };
}

test('a peer that starts later joins by itself, is lost when it dies, and each change is logged once', async () => {
  const cpu = await new ScriptedCpu().listen();
  cpu.die();
  const { peer, gateway, states, untilState } = cpu.open();
  expect(await peer.write(WRITE_D0)).toMatchObject({ kind: 'not-sent' });
  await until(() => peer.status().errors >= 3);
  await cpu.listen();
  await untilState('online');
  expect(cpu.asked.filter(({ command }) => command === WRITE)).toEqual([]);
  cpu.die();
  peer.cycle({ everyMs: 1, run: async (client) => void (await client.readWords(D0)) });
  await untilState('lost');
  expect(states).toEqual(['lost', 'online', 'lost']);
  expect(gateway.logged).toHaveLength(3);
  expect(gateway.logged[0]).toBe(`peer cpu2 at mc://127.0.0.1:${cpu.port} is lost: nothing listens on that port`);
  expect(gateway.status().peers).toMatchObject([{ name: 'cpu2', online: false, losses: 1 }]);
  peer.close();
  expect(gateway.status().peers).toEqual([]);
});

test('the pauses between tries grow', async () => {
  const cpu = await new ScriptedCpu().listen();
  const times: number[] = [];
  cpu.script = ({ socket }) => Boolean(times.push(performance.now()) && socket.destroy());
  cpu.open();
  await until(() => times.length >= 4);
  [50, 100, 200].forEach((ms, at) => expect(times[at + 1] - times[at]).toBeGreaterThan(ms - 5));
});

test('a request is done, or refused with its end code, unless that code leaves a doubt', async () => {
  const { cpu, peer } = await online();
  expect(await peer.read(D0)).toEqual({ kind: 'done', value: Buffer.alloc(2) });
  cpu.script = ({ command, reply }) => command === WRITE && (reply(undefined, 0x55), true);
  expect(await peer.write(WRITE_D0)).toMatchObject({ kind: 'refused', endCode: 0x55 });
  cpu.script = ({ command, reply }) => command === WRITE && (reply(undefined, 0xc05e), true);
  expect(await peer.write(WRITE_D0)).toMatchObject({ kind: 'unknown' });
  expect(peer.status().online).toBe(true);
});

test('a write whose reply is lost has an unknown outcome, and is not sent again', async () => {
  const { cpu, peer, requests } = await online();
  cpu.script = ({ command, socket }) => command === WRITE && Boolean(socket.destroy());
  expect(await peer.write(WRITE_D0)).toMatchObject({ kind: 'unknown' });
  expect(await peer.read(D0)).toMatchObject({ kind: 'done' });
  expect(requests().filter(({ command }) => command === WRITE)).toHaveLength(1);
});

test('a late reply is not taken for that of the next request', async () => {
  const { cpu, peer, requests } = await online();
  await peer.read(D0);
  cpu.script = ({ code }) => code === D;
  const [first, second] = [peer.read(D0, { timeoutMs: 30 }), peer.read(D0, { timeoutMs: 30_000 })];
  expect(await first).toMatchObject({ kind: 'unknown', why: 'no reply within 0.03 s' });
  await until(() => requests().length === 3);
  requests()[1].reply(Buffer.of(1, 0));
  requests()[2].reply(Buffer.of(2, 0));
  expect(await second).toEqual({ kind: 'done', value: Buffer.of(2, 0) });
});

test('a frozen peer is lost though it takes connections, and what is pending ends', async () => {
  const { cpu, peer, untilState, requests } = await online({ lossMs: 300 });
  await peer.read(D0);
  cpu.script = () => true;
  const patient = { timeoutMs: 50_000 };
  const pending = [peer.write(WRITE_D0, patient), peer.write(WRITE_D0, patient), peer.relay(RELAYED, patient)];
  expect((await Promise.all(pending)).map(({ kind }) => kind)).toEqual(['unknown', 'not-sent', 'unknown']);
  expect(peer.status()).toMatchObject({ state: 'lost', lastFault: 'no reply within 0.3 s' });
  cpu.script = () => false;
  await untilState('online');
  expect(requests().filter(({ command }) => command === WRITE)).toHaveLength(1);
});

test('a peer that answers, but not from its scan, is stalled, and its jobs do not run', async () => {
  const { cpu, peer, untilState } = await online({ lossMs: 200 });
  const run = jest.fn(async (client) => void (await client.readWords(D0)));
  const lost = jest.fn();
  peer.cycle({ everyMs: 5, run, lost });
  cpu.script = ({ code }) => code === Y;
  await until(() => lost.mock.calls.length > 0);
  run.mockClear();
  await untilState('stalled');
  expect(run).not.toHaveBeenCalled();
  cpu.script = () => false;
  await untilState('online');
  expect(run).toHaveBeenCalled();
});

test('the queue is bounded, a request can be withdrawn, and the cyclic job and relays go on meanwhile', async () => {
  const { cpu, peer, requests } = await online();
  cpu.script = ({ command }) => command === WRITE;
  const withdrawal = new AbortController();
  setMaxListeners(0, withdrawal.signal);
  const options = { signal: withdrawal.signal, timeoutMs: 50_000 };
  const [, ...waiting] = Array.from({ length: 1 + MOST_WAITING }, () => peer.write(WRITE_D0, options));
  expect(await peer.write(WRITE_D0)).toEqual({ kind: 'not-sent', why: '64 requests are waiting already' });
  const relayed = await peer.relay(RELAYED);
  expect(relayed).toEqual({ kind: 'done', value: Buffer.from('d0000205ff0300040000000000', 'hex') });
  peer.cycle({ everyMs: 1, run: async (client) => void (await client.readWords(D0)) });
  await until(() => requests().length > 10);
  withdrawal.abort();
  expect(new Set((await Promise.all(waiting)).map(({ kind }) => kind))).toEqual(new Set(['not-sent']));
  expect(requests().filter(({ command }) => command === WRITE)).toHaveLength(1);
});

test('a port that takes one connection gets one', async () => {
  const { cpu, peer } = await online({ hasOneConnection: true });
  const outcomes = await Promise.all([peer.read(D0), peer.relay(RELAYED), peer.write(WRITE_D0)]);
  expect(outcomes.map(({ kind }) => kind)).toEqual(['done', 'done', 'done']);
  expect(cpu.sockets).toHaveLength(1);
});

test('a wrong password is named, and requests do not try it again', async () => {
  const cpu = await new ScriptedCpu().listen();
  cpu.script = ({ command, reply }) => command === UNLOCK && (reply(undefined, 0xc200), true);
  const { peer, untilState } = cpu.open({ password: 'open' });
  await untilState('refusing');
  expect(peer.status().lastFault).toContain('wrong remote password');
  expect(await peer.write(WRITE_D0)).toMatchObject({ kind: 'not-sent' });
  expect(cpu.asked).toHaveLength(1);
});

test('with simulated I/O, a peer that is not on loopback is not contacted', async () => {
  const cpu = await new ScriptedCpu().listen();
  // Linux leads this address to the same port on loopback.
  const { peer, gateway } = cpu.open({ host: '0.0.0.0' });
  expect(gateway.status().peers).toMatchObject([{ state: 'simulated', online: true }]);
  expect(await peer.relay(RELAYED)).toEqual({ kind: 'not-sent', why: 'cpu2 is simulated' });
  await cpu.open().untilState('online');
  expect(cpu.sockets).toHaveLength(1);
});

test('a peer that comes and goes does not fill the log', () => {
  jest.useFakeTimers();
  const gateway = new VirtualGateway();
  const log = new HealthLog(gateway.log);
  const status = { name: 'cpu2', address: 'mc://a:1', state: 'lost', online: false, lastFault: 'why' };
  for (let change = 0; change < LINES + 30; change++) log.tell(status as never);
  expect(gateway.logged).toHaveLength(LINES);
  jest.advanceTimersByTime(PERIOD_MS);
  expect(gateway.logged.slice(LINES)).toEqual(['peer cpu2 at mc://a:1 is lost: why, after 30 more changes']);
});
