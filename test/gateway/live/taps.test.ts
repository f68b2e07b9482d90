import type { Status } from '../../../gateway/interface/gateway';
import { LiveTaps } from '../../../gateway/live/taps';
import { PointResolver } from '../../../runtime/points/resolver';
import { createRig } from '../../support/rig';
import { powerOn, type Case } from '../../support/scenario';

const COUNTING = 'LD M100\nINC D0\nLD SM400\nINC D1\nLD= D1 K5\nOUT M1';

function start(written: Case = { list: COUNTING }) {
  const rig = createRig(written);
  const host = {
    project: rig.project,
    point: (name: string) => new PointResolver(host.project.layout, host.project.compiled.labels).resolve(name),
    status: () => rig.status.read() as unknown as Status,
  };
  const taps = new LiveTaps(host, rig.shared);
  const reload = (next: Case) => {
    host.project = powerOn(next).project;
    rig.scanSide.replace(host.project.compiled);
  };
  /** Asks, and leaves the scanning to the caller. */
  const ask = async (name: string) => {
    const outcome = taps.pulse([name]).then(() => 'given', String);
    await jest.advanceTimersByTimeAsync(0);
    return () => jest.advanceTimersByTimeAsync(10).then(() => outcome);
  };
  return { rig, taps, host, reload, ask };
}

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

describe('a pulse', () => {
  test('is on for one scan, with an edge of its own', async () => {
    const { rig, taps, ask } = start();
    rig.run(2);
    const capture = taps.capture({ names: ['M100'], when: 'scan' });
    const first = await ask('M100');
    rig.run(1);
    expect(await first()).toBe('given');
    await ask('M100');
    rig.run(5);
    expect(capture.take().map(({ values }) => values[0])).toEqual([0, 1, 0, 1, 0, 0]);
    expect(rig.peek('D0')).toBe(2);
  });

  test.each([
    ['stop', 0],
    ['stop', 1],
    ['pause', 0],
  ] as const)('is dropped by %s after %d ENDs, and not saved up', async (mode, scans) => {
    const { rig, ask } = start();
    rig.run(2);
    const before = await ask('M100');
    rig.run(scans);
    await rig.setMode(mode);
    await before();
    expect(rig.peek('M100')).toBe(0);
    expect(await (await ask('M100'))()).toMatch('not scanning');
    await rig.setMode('run');
    rig.run(5);
    expect(rig.peek('D0')).toBe(0);
  });

  test('follows its label through an online change', async () => {
    const st = (more: string) => ({ st: `VAR ${more} go : BOOL; END_VAR\nIF go THEN D0 := D0 + 1; END_IF;` });
    const { rig, ask, reload } = start(st(''));
    rig.run(2);
    await ask('go');
    rig.run(1);
    reload(st('other : ARRAY[0..9] OF BOOL;'));
    rig.run(5);
    expect(rig.peek('D0')).toBe(1);
  });
});

describe('a capture', () => {
  test('sees a trigger of one scan, with the values of that scan', () => {
    const { rig, taps } = start();
    const capture = taps.capture({ names: ['D1', 'K1M0', 'D1.0'], when: { trigger: 'M1' } });
    rig.run(20);
    expect(capture.take()).toMatchObject([{ scan: 5, lost: 0, values: [5, 2, 1] }]);
  });

  test('does not take a bit that is found on for an edge', () => {
    const { rig, taps } = start();
    rig.run(3);
    const capture = taps.capture({ names: ['D1'], when: { trigger: 'SM400' } });
    rig.run(3);
    expect(capture.take()).toEqual([]);
  });

  test('on change starts with the present values', () => {
    const { rig, taps } = start();
    const capture = taps.capture({ names: ['M1'], when: 'change' });
    rig.run(20);
    expect(capture.take().map(({ scan }) => scan)).toEqual([1, 5, 6]);
  });

  test('counts what a full ring lost', () => {
    const { rig, taps } = start();
    const capture = taps.capture({ names: Array<string>(256).fill('D1'), when: 'scan' });
    rig.run(600);
    const kept = capture.take().length;
    rig.run(2);
    expect(kept).toBeLessThan(600);
    expect(capture.take().map(({ lost, values }) => [lost, values[255]])).toEqual([
      [600 - kept, 601],
      [0, 602],
    ]);
  });

  test('follows a label that moves, and marks the break when its type changes', () => {
    const st = (declared: string) => ({ st: `VAR ${declared} END_VAR\nn := n + 1;` });
    const { rig, taps, reload } = start(st('n : INT;'));
    const capture = taps.capture({ names: ['n'], when: 'scan' });
    rig.run(2);
    reload(st('a : ARRAY[0..9] OF INT; n : INT;'));
    rig.run(2);
    expect(capture.take().map(({ values }) => values[0])).toEqual([1, 2, 3, 4]);
    reload(st('n : DINT;'));
    rig.run(2);
    expect(capture.take()).toEqual([]);
    rig.run(1);
    expect(capture.take()).toMatchObject([{ lost: 1, values: [3] }]);
  });

  test('needs a free slot, and inherits nothing in it', () => {
    const { rig, taps } = start();
    const open = (name = 'D1') => taps.capture({ names: [name], when: 'scan' });
    const [first] = Array.from({ length: 8 }, () => open());
    rig.run(3);
    expect(open).toThrow('all 8 captures');
    first.close();
    const next = open('D0');
    expect(next.take()).toEqual([]);
    rig.run(1);
    expect(next.take()).toMatchObject([{ scan: 4, values: [0] }]);
  });
});
