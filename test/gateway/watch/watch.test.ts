import { CommandError } from '../../../gateway/common/command-error';
import { expandRanges } from '../../../gateway/common/device-arguments';
import { follow } from '../../../gateway/watch/follow';
import { textLines } from '../../../gateway/watch/lines';
import { Table } from '../../../gateway/watch/table';

test('ranges count as their devices do', () => {
  expect(expandRanges(['xf-x10', 'D9-D10', 'D0-D3:real', 'U2\\G9-U2\\G10', 'a[-1]']).join(' ')).toBe(
    'XF X10 D9 D10 D0:real D2:real U2\\G9 U2\\G10 a[-1]',
  );
  for (const range of ['D9-D0', 'D0-M9', 'D0-9', 'D0.1-D0.5'])
    expect(() => expandRanges([range])).toThrow('not a range');
});

test('lines tell of changes and of a loss, and give everything again after it', async () => {
  const ending = new AbortController();
  const steps = [[1, false], [1, false], [2, false], [2, true], undefined, [2, true]];
  const inspect = async () => {
    const step = steps.shift();
    if (steps.length === 0) ending.abort();
    if (!step) throw new CommandError('gone');
    return { mode: 'run', readings: [{ value: step[0], forced: step[1] }, { value: NaN }] };
  };
  const lines = [];
  await follow(
    { inspect, close() {} } as never,
    ['A', 'B'],
    1,
    textLines((line) => lines.push(line.slice(25))),
    ending.signal,
  );
  expect(lines.join('|')).toBe(
    'CPU in RUN|A = 1|B = "NaN"|A = 2|A = 2 (forced)|LOST: gone|CPU in RUN|A = 2 (forced)|B = "NaN"',
  );
});

test('the table lines up wide text, disarms comments, and shows no value while lost', () => {
  const table = new Table('plant', false);
  const rows = [
    { name: '起動', device: 'X0', value: 1, forced: true, changed: true, comment: 'a\x1b[2J\nb' },
    { name: 'D0', value: -1234, changed: false },
  ];
  expect(table.lines({ at: new Date(), mode: 'run', rows }, 24).slice(3, 5)).toEqual([
    '起動 (X0)       1 F*  a\ufffd[2J b',
    'D0          -1234',
  ]);
  const lost = table.lines({ at: new Date(), lost: 'gone' }, 24);
  expect([lost[0], lost[4]]).toEqual([expect.stringContaining('LOST'), 'D0              ?']);
});
