// D.DDWR and D.DDRD over real sockets, to our own MC server and through a mock that loses replies.
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { startMcServer } from '../../../gateway/mc-server/server';
import { Command } from '../../../gateway/mc/frame';
import { McPeer } from '../../../gateway/peers/mc-peer';
import { carryTransfers } from '../../../gateway/peers/transfers';
import { TransferBench } from '../../support/transfer-bench';
import { VirtualGateway } from '../../support/virtual-gateway';

const PROGRAM = `
  DP_DDWR(M0, H3E1, D0, D100, D20, M10);
  DP_DDWR(M1, H3E1, D2, D100, "K4M16", M12);
  DP_DDRD(M2, H3E1, D4, D20, D300, M14);
  DP_DDRD(M3, H3E1, D6, "D20000", D300, M16);
  INC(M10, D50); INC(M12, D50); INC(M14, D50); INC(M16, D50);`;
const COMMAND_AT = 11;
const closers: (() => unknown)[] = [];

afterEach(async () => {
  for (const close of closers.splice(0).reverse()) await close();
});

/** Passes everything on, but for the reply to a write while `loses` is set: it then hangs up, or says nothing more. */
async function startMock(port: number) {
  const mock = { port: 0, writes: 0, loses: undefined as 'hang-up' | 'silence' | undefined };
  const sockets: Socket[] = [];
  let isSilent = false;
  const server = createServer((near) => {
    const far = connect(port, '127.0.0.1');
    let isWrite = false;
    for (const socket of [near, far]) sockets.push(socket.on('error', () => {}));
    near.on('close', () => far.destroy());
    near.on('data', (frame) => {
      isWrite = frame.readUInt16LE(COMMAND_AT) === Command.batchWrite;
      if (isWrite) mock.writes++;
      far.write(frame);
    });
    far.on('data', (frame) => {
      isSilent = mock.loses === 'silence' && (isSilent || isWrite);
      if (isWrite && mock.loses === 'hang-up') near.destroy();
      else if (!isSilent) near.write(frame);
    });
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  closers.push(() => [server.close(), sockets.map((socket) => socket.destroy())]);
  mock.port = (server.address() as AddressInfo).port;
  return mock;
}

async function start(yaml = 'servers: {mc: {write: true}}', lossMs = 20_000) {
  const other = new VirtualGateway(yaml);
  const server = await startMcServer(other, { ...other.project.servers.mc, port: 0 });
  closers.push(server.close);
  const mock = await startMock(server.port);
  const bench = new TransferBench(PROGRAM).set({ D1: 100, D3: 2, D5: 100, D7: 1, D100: 0x8001, D101: 2, D199: -5 });
  const peer = new McPeer({ name: 'cpu2', host: '127.0.0.1', port: mock.port, lossMs }, { changed() {}, closed() {} });
  closers.push(() => peer.close(), carryTransfers(bench.buffers[0], peer));
  const until = async (holds: () => boolean) => {
    for (; !holds(); bench.scan()) await sleep(1);
  };
  await until(() => peer.status().online);
  return { other, mock, bench, peer, until, completions: (count) => until(() => bench.get('D50')[0] === count) };
}

test('writes and a read of one scan reach our MC server in order', async () => {
  const { other, bench, completions } = await start();
  bench.set({ M0: 1, M1: 1, M2: 1, M3: 1 });
  await completions(4);
  expect(['D20:uint', 'D119', 'M16', 'M17', 'M31', 'M33'].map((name) => other.get(name))).toEqual([
    0x8001, -5, 1, 0, 1, 1,
  ]);
  expect(bench.get('D0', 'D2', 'D4', 'D6', 'D301', 'D399')).toEqual([0, 0, 0, 0x1001, 2, -5]);
});

test('a string reaches a device that only the other CPU has, and a refusal comes back as its end code', async () => {
  const { other, bench, completions } = await start('cpu: {devices: {D: 20480, W: 0}}\nservers: {mc: {}}');
  other.set('D20000', 77);
  bench.set({ M0: 1, M3: 1 });
  await completions(2);
  expect([...bench.get('D0', 'D6', 'D300'), other.get('D20')]).toEqual([0x55, 0, 77, 0]);
});

test.each([
  ['hang-up', undefined],
  ['silence', 300],
] as const)(
  'after a %s the outcome is unknown, what waited is not sent, and nothing is sent twice',
  async (loses, lossMs) => {
    const { other, mock, bench, peer, until, completions } = await start(undefined, lossMs);
    mock.loses = loses;
    bench.set({ M0: 1, M1: 1, M2: 1 });
    await completions(3);
    expect(bench.get('D0', 'D2', 'D4', 'D301')).toEqual([0x1003, 0x1f01, 0x1f01, 0]);
    mock.loses = undefined;
    await until(() => peer.status().online);
    bench.set({ M2: 0 }).scan().set({ M2: 1 });
    await completions(4);
    expect([...bench.get('D4', 'D301'), other.get('M16'), mock.writes]).toEqual([0, 2, 0, 1]);
  },
);
