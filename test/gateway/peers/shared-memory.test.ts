import { SharedMemoryExchange } from '../../../gateway/peers/shared-memory';
import { INFORMATION } from '../../../runtime/cpus/memory-map';
import { BLOCK_READ, closeAll, ScriptedCpu, until, type Asked } from './scripted-cpu';

afterEach(closeAll);

const D0 = { device: 'D', number: 0, words: 1 } as const;

/** Answers as a CPU that makes no snapshots. */
const memoryOf =
  (wordAt: (g: number) => number) =>
  ({ command, frame, reply }: Asked) => {
    if (command !== BLOCK_READ) return false;
    const words = Array.from({ length: frame[15] }, (_, block) => frame.subarray(17 + 13 * block)).flatMap((block) =>
      Array.from({ length: block.readUInt16LE(11) }, (_, at) => block.readUIntLE(2, 3) + at),
    );
    if (words.some((g) => g >= 24336)) reply(undefined, 0xc056);
    else reply(Buffer.from(Uint16Array.from(words, wordAt).buffer));
    return true;
  };

async function exchange(script: ScriptedCpu['script'], count: number, lossMs = 20_000) {
  const cpu = await new ScriptedCpu().listen();
  cpu.script = script;
  const ranges = count > 0 ? [INFORMATION, { first: 10000, count }] : [];
  const side = { number: 2, ranges, publish: jest.fn(), lose: jest.fn() };
  const opened = cpu.open();
  opened.peer.cycle(new SharedMemoryExchange(side, 2, lossMs));
  return { cpu, side, ...opened };
}

test.each([100, 2000])('%i words of another make of CPU are published end to end', async (count) => {
  const { side, untilState } = await exchange(
    memoryOf((g) => (g < 32 ? 0 : g)),
    count,
  );
  await untilState('online');
  const expected = Uint16Array.from({ length: 32 + count }, (_, at) => (at < 32 ? 0 : 10000 + at - 32));
  expect(side.publish.mock.calls[0][0]).toEqual(Buffer.from(expected.buffer));
  expect(side.lose).not.toHaveBeenCalled();
});

test('words that change between its requests are never published, and the cause is named', async () => {
  let requests = 0;
  const answer = memoryOf((g) => (g < 32 ? 0 : requests));
  const { side, peer, untilState } = await exchange((asked) => (requests++, answer(asked)), 2000, 30);
  await untilState('refusing');
  expect(peer.status().lastFault).toContain('Keep cpus.peers.2.ranges to the 960');
  expect(side.publish).not.toHaveBeenCalled();
  expect(side.lose).toHaveBeenCalled();
});

test('a gateway with another number is neither believed nor written to', async () => {
  let number = 3;
  const { side, peer, untilState } = await exchange(
    memoryOf((g) => (g === 28 ? number : 0)),
    8,
  );
  const early = peer.write({ ...D0, bytes: Uint8Array.of(1, 0) });
  await untilState('wrong');
  expect(await early).toEqual({ kind: 'not-sent', why: 'cpu2 is offline: it is CPU 3, not CPU 2' });
  expect(side.publish).not.toHaveBeenCalled();
  number = 2;
  await untilState('online');
});

test('nor is one whose own copy of that CPU is stale', async () => {
  const refuse = ({ command, reply }: Asked) => command === BLOCK_READ && (reply(undefined, 0x4042), true);
  const { peer, untilState } = await exchange(refuse, 8);
  await untilState('wrong');
  expect(await peer.write({ ...D0, bytes: Uint8Array.of(1, 0) })).toMatchObject({ kind: 'not-sent' });
});

test('a CPU that refuses its shared memory is stale, and still takes requests', async () => {
  const refuse = ({ command, reply }: Asked) => command === BLOCK_READ && (reply(undefined, 0x4043), true);
  const { side, peer, untilState } = await exchange(refuse, 8);
  await untilState('refusing');
  expect(peer.status().lastFault).toContain('set cpus.peers.2.ranges to []');
  expect(side.lose).toHaveBeenCalled();
  expect(await peer.read(D0)).toMatchObject({ kind: 'done' });
});

test('with no ranges, no shared memory is asked for', async () => {
  const { cpu, side } = await exchange(() => false, 0);
  await until(() => side.publish.mock.calls.length > 1);
  expect(cpu.asked.filter(({ command }) => command === BLOCK_READ)).toEqual([]);
});
