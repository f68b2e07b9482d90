import { csvOf } from '../../../../gateway/web/page/trend/csv';
import { History, MOST_ROWS } from '../../../../gateway/web/page/trend/history';
import { plotData } from '../../../../gateway/web/page/trend/plot-data';
import { readTrace } from '../../../../gateway/web/page/trend/read-trace';
import type { Recording } from '../../../../gateway/web/page/trend/recording';
import { Trigger, type TriggerSettings } from '../../../../gateway/web/page/trend/trigger';
import { textToWrite, valueText } from '../../../../gateway/web/page/watch/formats';
import type { GapCause } from '../../../../gateway/web/trend/types';

/** One value, with a scan in each millisecond. */
function start(type = 'INT', settings: Partial<TriggerSettings> = {}) {
  const history = new History();
  history.describe([{ name: 'a', type }]);
  const captures: Recording[] = [];
  const chosen = { name: 'a', edge: 'rising', level: 5, beforeMs: 2, afterMs: 3, repeats: true, ...settings } as const;
  const trigger = new Trigger(chosen, history, (capture) => captures.push(capture));
  const add = (from: number, values: number[], until = from + values.length - 1, gap?: GapCause) =>
    history.add(
      { gap, rows: values.map((value, at) => [from + at, from + at, value]), until: [until, until] },
      (row, before) => trigger.see(row, before),
    );
  return { history, trigger, captures, add };
}

test('resting values take one row, changing ones a bounded number, and a name that stays keeps its past', () => {
  const { history, add } = start();
  add(0, [7]);
  for (let until = 1; until < 100; until++) add(0, [], until);
  expect(history.rows.map(({ time }) => time)).toEqual([0, 99]);
  history.describe([{ name: 'b' }, { name: 'a' }]);
  expect(history.rows[0].values).toEqual([null, 7]);
  add(100, Array(MOST_ROWS + 1).fill(1));
  expect(history.rows.length).toBeLessThanOrEqual(MOST_ROWS);
  expect(history.rows.at(-1)?.time).toBe(100 + MOST_ROWS);
});

test('thinning keeps a peak of one scan in either direction, and the pen is lifted over a gap', () => {
  const { history, add } = start();
  const noise = Array.from({ length: 10_000 }, (_, at) => at % 2);
  add(0, noise.with(1234, 9).with(1235, -9));
  add(15_000, [1], 20_000, 'stop');
  const { times, columns, gaps } = plotData(history.rows, 1, { from: 0, to: 18_000 }, 100);
  expect(times.length).toBeLessThan(310);
  expect(columns[0]).toEqual(expect.arrayContaining([9, -9]));
  expect(gaps).toEqual([{ cause: 'stop', from: 9999, to: 15_000 }]);
  expect(columns[0][times.indexOf(15_000) - 1]).toBeNull();
  expect(columns[0][times.indexOf(18_000)]).toBe(1);
});

test.each([
  ['INT', { edge: 'rising' }, [1, 11]],
  ['INT', { edge: 'falling' }, [6]],
  ['INT', { edge: 'either' }, [1, 6, 11]],
  ['INT', { repeats: false }, [1]],
  ['INT', { afterMs: 10 }, [1]],
  ['BOOL', { level: 99 }, [1, 11]],
] as const)('a trigger on %s with %j fires at %j', (type, settings, times) => {
  const { captures, add } = start(type, settings);
  add(0, [0, 9, 9, 9, 9, 9, 0, 0, 0, 0, 0, 5], 100);
  expect(captures.map(({ trigger }) => trigger)).toEqual(times);
});

test('a difference across a gap is no edge, and a capture ends even if the CPU stops', () => {
  const { trigger, captures, add } = start();
  add(0, [0]);
  add(10, [9], 20, 'lost');
  expect(trigger.state).toBe('armed');
  add(21, [0], 30);
  add(31, [9]);
  trigger.passTime(10_000);
  expect(captures[0].rows.map(({ time, values }) => [time, ...values])).toEqual([
    [29, 0],
    [31, 9],
  ]);
});

test('the CSV has times, scans and gaps, and no formula', () => {
  const { history, add } = start();
  add(1000, [-1], 1004);
  add(1010, [2], 1010, 'lost');
  expect(csvOf({ rows: history.rows, series: [{ name: '=a"b' }], from: 0, to: 0 }).split('\r\n')).toEqual([
    `\ufeff"time","ms","scan","'=a""b","gap"`,
    '1970-01-01T00:00:01.000Z,0,1000,-1,',
    '1970-01-01T00:00:01.004Z,4,1004,-1,',
    '1970-01-01T00:00:01.004Z,4,,,"Samples lost"',
    '1970-01-01T00:00:01.010Z,10,1010,2,',
    '',
  ]);
});

test.each([
  [null, 'format'],
  [{ format: 1, timesMs: [1, 0], devices: [] }, 'timesMs'],
  [{ format: 1, timesMs: [0], devices: [{ name: 'D0', type: 'INT', values: ['=1'] }] }, 'device 1'],
])('%j is not a trace', (content, fault) => {
  expect(() => readTrace('trace.json', content)).toThrow(fault);
});

test('a watched value is shown and typed in the base of its row', () => {
  const word = { name: 'D0', type: 'INT', value: -2 };
  expect(valueText(word, 'hex')).toBe('HFFFE');
  expect(valueText(word, 'binary')).toBe('1111 1111 1111 1110');
  expect(valueText({ ...word, type: 'DINT' }, 'hex')).toBe('HFFFFFFFE');
  expect(['10', '1E3', 'K10'].map((typed) => textToWrite(typed, word, 'hex'))).toEqual(['H10', 'H1E3', 'K10']);
  expect(textToWrite('1 0000', word, 'binary')).toBe('H10');
  expect(() => textToWrite('12', word, 'binary')).toThrow('not binary');
});
