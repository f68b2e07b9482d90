import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Block } from '../../../gateway/mc/client';
import { McError } from '../../../gateway/mc/end-codes';
import { WINDOWS } from '../../../gateway/mc/snapshot-window';
import { BlockReader } from '../../../gateway/peers/block-reader';
import { replay } from '../../../gateway/replay/replay';
import { READABLE, wordsIn } from '../../../runtime/cpus/memory-map';
import { PeerSide } from '../../../runtime/cpus/peer-image';
import { RecordedMachine } from '../../support/recorded-machine';
import { projectOf } from '../../support/virtual-gateway';
import { OPEN, TestStation, word } from '../mc-server/station';

const CPUS = 'cpus: {self: 1, peers: {2: "mc://127.0.0.1:5008"}}';
const at = (unit: number, g: number) =>
  `0000 ${Buffer.from(Uint32Array.of(g).buffer).toString('hex', 0, 3)} AB 0000 ${word(unit)} F8`;
const read = (unit: number, g: number, count = 1) => `0104 8000 ${at(unit, g)} ${word(count)}`;
const write = (unit: number, g: number, value: number) => `0114 8000 ${at(unit, g)} 0100 ${word(value)}`;

describe('the MC server', () => {
  test('serves the own memory and the copies, by device and as buffer memory', async () => {
    const station = new TestStation('write: [U3E0\\G0-G2048]', CPUS, 'U3E0\\G10000 := U3E0\\G2048 + 1;');
    station.set('U3E1\\G2048', 3);
    expect(await station.ask(write(0x3e0, 2048, 7))).toBe('');
    expect(await station.ask(read(0x3e0, 2048))).toBe('0700');
    station.machine.scan(1);
    expect(await station.ask(`0106 0000 204E0000 0200 E003`)).toBe('0800');
    expect(await station.ask(read(0x3e1, 2048))).toBe('0300');
    expect(await station.ask(write(0x3e0, 31, 7))).toBe('!0055');
    expect(await station.ask(write(0x3e0, 2049, 7))).toBe('!0055');
  });

  test('gives no word that is missing, not refreshed or stale', async () => {
    const station = new TestStation(OPEN, CPUS);
    for (const request of [read(0x3e0, 4095, 2), read(0x3e1, 2495, 2), read(0x3e1, 3000), read(0x3e0, 100_000)])
      expect(await station.ask(request)).toBe('!C056');
    expect(await station.ask(read(0x3e2, 2048))).toBe('!4043');
    station.machine.peers.get(2).setConnected(false);
    station.machine.scan(1);
    expect(await station.ask(read(0x3e1, 2048))).toBe('!4042');
  });

  test('keeps to the last END when an error cuts a scan short, and tells of the error', async () => {
    const station = new TestStation(
      OPEN,
      CPUS,
      'D0 := D0 + 1; U3E0\\G2048 := D0; D1 := 1 / (2 - D0); U3E0\\G2049 := D0;',
    );
    station.machine.scan(3);
    expect(station.values('U3E0\\G2048', 'U3E0\\G2049')).toEqual([2, 1]);
    expect(await station.ask(read(0x3e0, 2048, 2))).toBe('01000100');
    expect(await station.ask(read(0x3e0, 0, 2))).toBe(`0100${word(4100)}`);
    expect(await station.ask(read(0x3e0, 31))).toBe('4200');
  });
});

describe('a block of many requests', () => {
  const ranges = [
    { first: 2048, count: 2048 },
    { first: 10000, count: 1000 },
  ];

  function start() {
    const station = new TestStation(
      '',
      CPUS,
      'D0 := D0 + 1; FMOV(TRUE, D0, 2048, U3E0\\G2048); FMOV(TRUE, D0, 1000, U3E0\\G10000);',
    );
    const request = async (blocks: readonly Block[]) => {
      station.machine.scan(1);
      const listed = blocks.map(({ unit, number, words }) => at(unit, number) + word(words));
      const reply = await station.ask(`0604 8000 ${word(blocks.length)} ${listed.join('')}`);
      if (reply.startsWith('!')) throw new McError(parseInt(reply.slice(1), 16));
      return Buffer.from(reply, 'hex');
    };
    /** Something else happens before each request. */
    const after = (other: () => Promise<unknown>) => async (blocks: readonly Block[]) => (
      await other(),
      request(blocks)
    );
    return { request, after };
  }
  const valuesIn = (bytes: Buffer) => new Set(new Uint16Array(Uint8Array.from(bytes).buffer));

  test('is from one END, though a scan passes between any two', async () => {
    const { request } = start();
    const reader = new BlockReader(1, ranges);
    expect(await reader.read(request)).toHaveLength(2 * wordsIn(ranges));
    expect(valuesIn(await reader.read(request))).toEqual(new Set([6]));
  });

  test('is not starved by a reader that is many times as quick', async () => {
    const { request, after } = start();
    const quick = async () => {
      for (let round = 0; round <= WINDOWS; round++) await new BlockReader(1, ranges.slice(1)).read(request);
    };
    expect(valuesIn(await new BlockReader(1, ranges).read(after(quick))).size).toBe(1);
  });

  test('is dropped when its snapshot was', async () => {
    const { request, after } = start();
    const greedy = async () => {
      for (let round = 0; round < WINDOWS; round++)
        await request([{ device: 'G', unit: 0x3e0, number: 99_999, words: 1 }]);
    };
    expect(await new BlockReader(1, READABLE.slice(0, 1)).read(after(greedy))).toBeUndefined();
  });
});

test("a recording holds a peer's words and its loss, and a replay compares the own words", async () => {
  const build = (more: number) =>
    projectOf(
      'board: sim\ncpus: {self: 1, peers: {2: {url: "mc://127.0.0.1:5008", auto_refresh: {g: 2049, to: D9}}}}',
      `Y10 := U3E1\\G2048 > 50; Y11 := SM241; Y12 := D9 > 50; S_TO(SM409, H3E0, 3000, D9, 1, M0); Y13 := M0;
       U3E0\\G2048 := U3E1\\G10000 + ${more};`,
    );
  const folder = mkdtempSync(join(tmpdir(), 'rungate-'));
  try {
    const [machine, path] = [new RecordedMachine(build(0)), join(folder, 'a.rec')];
    const side = new PeerSide(machine.shared.peers[0]);
    const block = new Uint16Array(wordsIn(side.ranges));
    const exchange = () => {
      for (const at of [32, 33, 480]) block[at] = machine.random(100);
      side.publish(new Uint8Array(block.buffer));
    };
    machine.run(17, exchange);
    await machine.record(path);
    machine.run(40, exchange);
    machine.run(10, () => side.lose());
    machine.run(20, exchange);
    await machine.finish();
    const text = readFileSync(path, 'utf8');
    for (const line of ['in U3E1\\G2048', 'in SM241 1', 'out U3E0\\G2048', 'out Y12 1', 'out Y13 1'])
      expect(text).toContain(line);
    expect(replay(path, build(0))).toMatchObject({ difference: null, gaps: [] });
    expect(JSON.stringify(replay(path, build(1)).difference)).toContain('U3E0');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
