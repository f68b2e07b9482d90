import { join } from 'node:path';
import { replay } from '../../../gateway/replay/replay';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { codesOf } from '../../support/scenario';
import { projectWithPeers, TransferBench } from '../../support/transfer-bench';

const WRITE = 'DP_DDWR(M0, H3E1, D0, D100, "D0", M10);';
const HELD = 'D_DDWR(M0, H3E1, D0, D100, "D0", M10);';
const READ = 'DP_DDRD(M1, H3E1, D2, "D0", D200, M20);';
const COUNT = 'INC(M10 AND NOT M11, D50); INC(M11, D51);';

afterEach(cleanUp);

test('a write takes its data when it runs, and a read lands whole at the END after its answer', () => {
  const bench = new TransferBench(`${WRITE} D100 := 9; ${READ} D300 := D200;`);
  bench.set({ D1: 1, D3: 2, D100: 4, M0: 1, M1: 1 }).scan(3);
  expect(bench.ring.next()).toEqual({ device: 'D', number: 0, words: 1, bytes: Uint8Array.of(4, 0) });
  bench.answer().answer(0, [7, 8]);
  expect(bench.get('M10', 'M20', 'D200')).toEqual([0, 0, 0]);
  expect(bench.scan().get('M10', 'M20', 'D200', 'D201', 'D202', 'D300')).toEqual([1, 1, 7, 8, 0, 0]);
  expect(bench.scan().get('M10', 'M20', 'D300')).toEqual([0, 0, 7]);
});

test('transfers that share a completion device leave in order, and complete in a scan each', () => {
  const bench = new TransferBench(WRITE + COUNT).set({ D1: 1 });
  for (const value of [1, 1, 2]) bench.set({ D100: value }).pulse('M0');
  bench.answer().answer(0x55);
  expect(bench.drain()).toEqual([2]);
  const seen = [1, 2, 3, 4].map(() => bench.scan().get('M10', 'M11', 'D0'));
  expect(seen.join(' ')).toBe('1,0,0 1,1,85 1,0,0 0,0,0');
  expect(bench.get('D50', 'D51')).toEqual([2, 1]);
});

test('a command that stays on repeats a transfer after its completion, and at once for other data', () => {
  const bench = new TransferBench(HELD + COUNT).set({ D1: 1, D100: 1, M0: 1 }).scan(100);
  expect(bench.drain()).toEqual([1]);
  bench.scan(50).set({ D100: 2 }).scan(50).set({ M0: 0 }).scan().pulse('M0');
  expect(bench.drain()).toEqual([1, 2, 2]);
  expect(bench.scan(5).get('D50', 'D51')).toEqual([4, 0]);
});

test.each([
  [[2], 4, 45],
  [[2], 5, 23],
  [[2], 100, 7],
  [[2, 3], 20, 11],
  [[2, 3, 4], 21, 5],
])('with peers %j, writes of %i words turn SM797 on after %i', (peers, words, count) => {
  const bench = new TransferBench(
    `D_DDWR(M0 AND NOT SM797, H3E1, D0, D100, "D0", M10); INC(TRUE, D100);${COUNT}`,
    peers,
  );
  expect(bench.get('SD797', 'SM797')).toEqual([2, 0]);
  bench.set({ D1: words, M0: 1 }).scan(60).set({ M0: 0 });
  expect(bench.get('SM796', 'SM797', 'SM798')).toEqual([0, 1, 0]);
  expect(bench.drain()).toHaveLength(count);
  expect(bench.scan(60).get('SM797', 'D50', 'D51')).toEqual([0, count, 0]);
});

test('SM797 comes on in mid-scan, by SD797, and with no blocks left a transfer completes with H0010', () => {
  const bench = new TransferBench(`
    IF M0 THEN FOR D9 := 0 TO 7 DO Z0 := D9 * 2; D_DDWR(TRUE, H3E1, D0, D100, "D0", M100Z0); M200Z0 := SM797; END_FOR; END_IF;`);
  bench.set({ D1: 100, SD797: 7, M0: 1 }).scan();
  expect(bench.get('M208', 'M210')).toEqual([0, 1]);
  expect(bench.get('M110', 'M112', 'M113', 'D0')).toEqual([0, 1, 1, 0x10]);
  expect(bench.set({ M0: 0 }).scan().get('M112', 'M114', 'M115')).toEqual([0, 1, 1]);
  expect(bench.drain()).toHaveLength(6);
});

test('a silent peer holds up no other', () => {
  const bench = new TransferBench(`DP_DDWR(M0, H3E2, D4, D100, "D0", M30); ${WRITE}`, [2, 3]);
  expect(bench.set({ D1: 1, D5: 1 }).pulse('M0').answer().scan().get('M10', 'M30')).toEqual([1, 0]);
});

test.each(['stop', 'pause'] as const)('through %s a write goes on, and a read is not stored', (mode) => {
  const bench = new TransferBench(WRITE + READ).set({ D1: 1, D3: 1 }).pulse('M0').pulse('M1').mode(mode);
  expect(bench.answer().answer(0, [7]).scan(3).get('M10', 'M20')).toEqual([0, 0]);
  expect(bench.mode('run').scan().get('M10', 'M11', 'M20', 'M21', 'D2', 'D200')).toEqual([1, 0, 1, 1, 0x1f02, 0]);
});

test('a reset withdraws what has not left, and nothing hears of what has', () => {
  const bench = new TransferBench(READ + WRITE + COUNT).set({ D1: 1, D3: 1, D100: 1 }).pulse('M1').pulse('M0');
  expect(bench.ring.next()).toMatchObject({ bytes: undefined });
  bench.mode('reset').set({ D1: 1, D100: 2 }).pulse('M0');
  bench.ring.answer(0, Uint8Array.of(7, 0));
  expect(bench.drain()).toEqual([2]);
  expect(bench.scan().get('M20', 'D200')).toEqual([0, 0]);
  expect(bench.scan(3).get('D50', 'D51')).toEqual([1, 0]);
});

test('a reset turns a latched completion device off', () => {
  const bench = new TransferBench(WRITE.replace('M10', 'L0')).set({ D1: 1 }).pulse('M0').answer().scan();
  expect([bench.get('L0'), bench.mode('reset').get('L0')]).toEqual([[1], [0]]);
});

describe('an online change', () => {
  const labels = (first: string, data = 'data') =>
    `VAR ${first} control : ARRAY[0..1] OF INT := [0, 1]; ${data} : ARRAY[0..1] OF INT; done : ARRAY[0..1] OF BOOL; END_VAR
     DP_DDRD(M1, H3E1, control, "D0", ${data}, done);`;
  const changed = (st: string) => {
    const bench = new TransferBench(labels('')).pulse('M1');
    bench.machine.reload((bench.project = projectWithPeers(st)));
    return bench.answer(0, [7]).scan();
  };

  test('takes a pending read along with its labels', () => {
    const bench = changed(labels('fresh : ARRAY[0..9] OF DINT;'));
    expect(bench.get('data[0]', 'done[0]', 'done[1]', 'fresh[0]', 'fresh[1]')).toEqual([7, 1, 0, 0, 0]);
    expect(bench.scan().get('done[0]')).toEqual([0]);
  });

  test('leaves alone the label that has taken the place of its destination', () => {
    expect(changed(labels('', 'other')).get('other[0]', 'done[0]')).toEqual([0, 1]);
  });
});

test('a replay gets the data, the completions and the busy relay from the recording', async () => {
  const st = `D_DDWR(X0 AND NOT SM797, H3E1, D0, D100, "D0", D60.F); Y0 := SM797; INC(TRUE, D100);
              D_DDRD(X1, H3E1, D2, "D0", K4M32, M20); K4Y10 := K4M32; Y1 := D60.F; Y2 := D61.0; Y3 := M20; K4Y20 := D2;`;
  const bench = new TransferBench(st).set({ D1: 100, D3: 1, X0: 1, X1: 1 });
  const { machine } = bench;
  const path = join(temporaryProject(), 'run.rec');
  const levels = new Set<string>();
  const run = () =>
    machine.run(150, () => {
      for (const name of ['Y0', 'Y1', 'Y2', 'Y3', 'Y10']) levels.add(`${name}=${bench.get(name)}`);
      if (machine.random(3) === 0 && bench.ring.next())
        bench.answer(machine.random(4) === 0 ? 0x1003 : 0, bench.ring.next().bytes ? undefined : [machine.random(999)]);
    });
  machine.run(5);
  await machine.record(path);
  run();
  bench.mode('reset').set({ D1: 100, D3: 1 });
  run();
  await machine.finish();
  expect(levels.size).toBe(10);
  expect(replay(path, projectWithPeers(st))).toMatchObject({ difference: null, gaps: [], notes: [] });
  expect(replay(path, projectWithPeers(st.replace('Y3 := M20', 'Y3 := M21'))).difference).not.toBeNull();
});

test('check warns of a string or CPU that is sure to fail, and refuses a missing operand', () => {
  const codes = (operands: string) => codesOf({ list: `LD M0\nD.DDWR ${operands}` });
  expect(codes('H3E1 D0 D100 "D0" M10')).toEqual([]);
  expect(codes('H3E1 D0 D100 "M0" M10')).toEqual(['will-fail']);
  expect(codes('K2 D0 D100 "D0" M10')).toEqual(['will-fail']);
  expect(codes('H3E1 D0 D100 M10')).toEqual(['operand-count']);
});

test.each([
  ['K4X20, M10', 4353],
  ['D100, X2F', 4353],
  ['D100, X1F', 4353],
  ['D100, X30', 0],
])('a read that ends in %s gives error %i while X20 to X2F are real inputs', (operands, error) => {
  const bench = new TransferBench(`DP_DDRD(M0, H3E1, D0, "D0", ${operands});`);
  bench.machine.controller.io.inputs.wire(0x20, 16, true);
  expect(bench.set({ D1: 1 }).pulse('M0').get('SD0')).toEqual([error]);
  expect(bench.drain()).toHaveLength(error === 0 ? 1 : 0);
});
