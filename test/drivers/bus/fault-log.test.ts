import { FaultLog } from '../../../drivers/bus/fault-log';

test('a fault that comes and goes is logged once, then summarised each minute', () => {
  const lines = [];
  const log = new FaultLog({ info: (line) => lines.push(line), warn: (line) => lines.push(line) }, 'module a');
  for (let second = 0; second <= 60; second++) {
    log.fault('lost', second * 1000);
    log.recovered('back');
    log.summarise(second * 1000);
  }
  log.fault('refused', 60_001);
  expect(lines).toEqual([
    'module a: lost',
    'module a: back',
    'module a: lost (60 times in 60 s)',
    'module a: back',
    'module a: refused',
  ]);
});

test('repeats are summarised although the fault does not come again, and then it is news again', () => {
  const lines = [];
  const log = new FaultLog({ info: (line) => lines.push(line), warn: (line) => lines.push(line) }, 'a');
  for (const now of [0, 1000, 2000]) log.fault('lost', now);
  for (const now of [59_000, 60_000, 120_000]) log.summarise(now);
  log.fault('lost', 121_000);
  expect(lines).toEqual(['a: lost', 'a: lost (2 times in 60 s)', 'a: lost']);
});
