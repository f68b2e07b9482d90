import type { Status } from '../../../../gateway/interface/gateway';
import { refusing } from '../../../../gateway/interface/refusing';
import { LiveTaps } from '../../../../gateway/live/taps';
import { MOST_SAMPLED, TrendHub } from '../../../../gateway/web/trend/trend-hub';
import type { TrendUpdate } from '../../../../gateway/web/trend/types';
import { MOST_ROWS } from '../../../../gateway/web/trend/viewer';
import { PointResolver } from '../../../../runtime/points/resolver';
import { createRig } from '../../../support/rig';
import { powerOn, type Case } from '../../../support/scenario';

/** M1 is on in the fifth scan alone. */
const COUNTING = { list: 'LD SM400\nINC D1\nLD= D1 K5\nOUT M1' };

function start(written: Case = COUNTING) {
  const rig = createRig(written);
  const host = {
    project: rig.project,
    point: (name: string) =>
      refusing(() => new PointResolver(host.project.layout, host.project.compiled.labels).resolve(name)),
    status: () => rig.status.read() as unknown as Status,
  };
  const taps = new LiveTaps(host, rig.shared);
  const hub = new TrendHub(Object.assign(host, { taps }));
  const open = (...names: string[]) => {
    const feed = hub.open(names);
    return { next: (): TrendUpdate => feed.next() as TrendUpdate, close: () => feed.close?.() };
  };
  const reload = (next: Case) => {
    host.project = powerOn(next).project;
    rig.scanSide.replace(host.project.compiled);
  };
  const takeFreeSlots = () => {
    const taken = [];
    try {
      for (;;) taken.push(taps.capture({ names: ['D0'], when: 'change' }));
    } catch {
      return taken;
    }
  };
  return { rig, open, reload, takeFreeSlots };
}

const rowsOf = ({ stretches }: TrendUpdate) => stretches.flatMap(({ rows }) => rows.map(([, ...rest]) => rest));
const gapsOf = ({ stretches }: TrendUpdate) => stretches.flatMap(({ gap }) => gap ?? []);

test('a one-scan pulse is two rows a scan apart, and resting values only move the end', () => {
  const { rig, open } = start();
  const trend = open('M1');
  expect(trend.next().series).toEqual([{ name: 'M1', type: 'BOOL' }]);
  rig.run(20);
  const update = trend.next();
  expect(rowsOf(update)).toEqual([
    [1, 0],
    [5, 1],
    [6, 0],
  ]);
  const [, [rose], [fell]] = update.stretches[0].rows;
  expect(fell - rose).toBe(1);
  rig.run(1000);
  const [{ gap, rows, until }] = trend.next().stretches;
  expect([gap, rows]).toEqual([undefined, []]);
  expect(until[1]).toBeGreaterThan(1014);
});

test('ten clients share one capture, miss no scan as others come and go, and give it back', () => {
  const { rig, open, takeFreeSlots } = start();
  const first = open('D1');
  const updates = [first.next()];
  const others = Array.from({ length: 9 }, (_, at) => {
    rig.run(2);
    const other = open(`D${at + 10}`);
    other.next();
    rig.run(1);
    if (at % 2) updates.push(first.next());
    return other;
  });
  updates.push(first.next());
  expect(updates.flatMap(gapsOf)).toEqual(['start']);
  expect(updates.flatMap(rowsOf)).toEqual(Array.from({ length: 27 }, (_, at) => [at + 1, at + 1]));
  expect(takeFreeSlots()).toHaveLength(7);
  [first, ...others].forEach((each) => each.close());
  expect(takeFreeSlots()).toHaveLength(1);
});

test('with no capture free it says so, starts when one is, and then changes names across a gap', () => {
  const { rig, open, takeFreeSlots } = start();
  const [slot] = takeFreeSlots();
  const trend = open('D1');
  expect(trend.next).toThrow('all 8 captures are in use');
  slot.close();
  expect(trend.next().series).toHaveLength(1);
  rig.run(2);
  open('D2').next();
  rig.run(2);
  expect(gapsOf(trend.next())).toEqual(['start', 'lost']);
});

test('too many different names are refused, but not the same ones again', () => {
  const { open } = start();
  const names = Array.from({ length: MOST_SAMPLED }, (_, at) => `D${at}`);
  open(...names);
  expect(() => open('M0')).toThrow('can sample 64 values');
  expect(() => open('D3')).not.toThrow();
});

test.each([
  ['stop', 1],
  ['pause', 300],
] as const)('%s for %d ms is a gap', async (mode, ms) => {
  const { rig, open } = start();
  const trend = open('M0');
  trend.next();
  rig.run(10);
  await rig.setMode(mode);
  rig.run(ms);
  await rig.setMode('run');
  rig.run(10);
  expect(gapsOf(trend.next())).toEqual(['start', 'stop']);
});

test('a client that is behind keeps a bounded number of rows and gets a gap, which the others do not', () => {
  const { rig, open } = start();
  const [slow, quick] = [open('D1'), open('D1')];
  quick.next();
  const gaps = [1, 2, 3].flatMap(() => (rig.run(MOST_ROWS / 2), gapsOf(quick.next())));
  expect(gaps).toEqual(['start']);
  expect(rowsOf(slow.next())).toHaveLength(MOST_ROWS);
  rig.run(1);
  expect(gapsOf(slow.next())).toEqual(['lost']);
});

test('a name that cannot be plotted has its own error, also after a reload', () => {
  const { rig, open, reload } = start({ st: 'VAR_GLOBAL n : INT; s : STRING; END_VAR n := 7; D0 := 3;' });
  const trend = open('n', 's', 'R0', 'nothing', 'D0');
  expect(trend.next().series?.map(({ error }) => error)).toEqual([
    undefined,
    expect.stringMatching('Only a bit or a number'),
    expect.stringMatching('Name it as ZR'),
    expect.stringMatching('neither a device nor a label'),
    undefined,
  ]);
  rig.run(1);
  expect(rowsOf(trend.next())).toEqual([[1, 7, null, null, null, 3]]);
  reload({ st: 'D0 := 4;' });
  rig.run(1);
  expect(trend.next().series?.[0].error).toMatch('neither');
  rig.run(1);
  const update = trend.next();
  expect([gapsOf(update), rowsOf(update)]).toEqual([['lost'], [[3, null, null, null, null, 4]]]);
});
