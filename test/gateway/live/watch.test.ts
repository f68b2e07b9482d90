import { EventEmitter } from 'node:events';
import { Audit, AUDIT_LINES } from '../../../gateway/interface/audit-log';
import { StatusWatch } from '../../../gateway/live/watch';

function watching(events, log) {
  return new StatusWatch({ events, log, audit: new Audit(log) });
}

test('each change is one event, and errors that take turns are told once each', () => {
  const events = new EventEmitter();
  const seen = [];
  events.on('mode', (mode) => seen.push(mode));
  events.on('cpuError', ({ message }) => seen.push(message));
  events.on('module', ({ online }) => seen.push(online));
  const watch = watching(events, { info() {}, error() {} });
  const look = (mode, message, online) =>
    watch.look({
      mode,
      stopCause: null,
      message: null,
      pulseRefusals: [],
      error: message && { code: 4100, message },
      modules: [{ name: 'm', online }],
    } as never);

  look('run', null, true);
  for (const message of ['a', 'b', 'a', 'b']) look('run', message, true);
  look('run', 'b', false);
  watch.forget();
  look('run', 'b', false);
  expect(seen).toEqual(['run', true, 'a', 'b', false, 'b', 'run']);
});

test('lost edges and each refused pulse instruction are logged once', () => {
  const warn = jest.fn();
  const watch = watching(new EventEmitter(), { info() {}, warn });
  for (const lostEdges of [0, 5, 9]) {
    const pulseRefusals = [{ message: 'PLSY did not start', line: 3 }];
    watch.look({ mode: 'run', stopCause: null, message: null, modules: [], lostEdges, pulseRefusals } as never);
  }
  expect(warn.mock.calls).toEqual([
    [{ line: 3 }, 'PLSY did not start'],
    [{ lostEdges: 5 }, expect.stringContaining('counts may be wrong')],
  ]);
});

test('a flood of mode changes is logged at a bounded rate, loses no event and hides no new error', () => {
  const [line, changed] = [jest.fn(), jest.fn()];
  const watch = watching(new EventEmitter().on('mode', changed), { info: line, error: line });
  const rest = { stopCause: null, message: null, modules: [], pulseRefusals: [] };
  const look = (mode, message) => watch.look({ ...rest, mode, error: { code: 4100, message } } as never);
  for (let turn = 0; turn < 200; turn++) look(turn % 2 ? 'run' : 'pause', 'old');
  expect(changed).toHaveBeenCalledTimes(200);
  expect(line).toHaveBeenCalledTimes(1 + AUDIT_LINES);
  look('run', 'new');
  expect(line.mock.lastCall[1]).toBe('error 4100: new');
});
