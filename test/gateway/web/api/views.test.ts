import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { HTTP_STATUS } from '../../../../gateway/web/api/errors';
import { formatMetrics } from '../../../../gateway/web/api/metrics';
import { ROUTES } from '../../../../gateway/web/routes';
import { TOPICS } from '../../../../gateway/web/topics';
import { ROOT } from '../../../support/build';
import { ApiRig } from './rig';

const RACK = `board: sim
cpu: { pulse: extended }
gpio: { pins: { X0: { line: GPIO17, invert: true }, Y10: { line: GPIO16, safe: true } } }
buses: { line: { type: modbus-tcp, host: 127.0.0.1, port: 1502 } }
modules:
  - name: remote
    at: X20
    bus: line
    unit: 7
    buffer: 32
    map:
      - { x: 0, count: 2, discrete: 0 }
      - { y: 4, coil: 0 }
      - { g: 10, count: 4, input: 0, word_order: high-first }
  - { name: tank, at: X40, bus: line, profile: q64ad, channels: [{ input: 0 }] }
  - { name: shaft, at: X60, profile: qd62, channels: [{ a: X1, b: X2 }] }
  - { name: scale, at: X80, port: /dev/null }`;

test('the rack lists pins, modules and buffer memory with their names', async () => {
  const rig = new ApiRig(RACK, 'VAR_GLOBAL Start AT X0 : BOOL; (* green *) Spare AT Y1F : BOOL; END_VAR ;');
  const { gpio, unwired, modules } = (await rig.ask('rack')).json;
  expect(gpio).toMatchObject([
    { device: 'X0', labels: ['Start'], comment: 'green', pin: 'GPIO17', inverted: true, clickable: true },
    { device: 'Y10', direction: 'output', pin: 'GPIO16', safe: 1, clickable: false },
  ]);
  expect(unwired).toMatchObject([{ device: 'Y1F', labels: ['Spare'] }]);
  const [remote, tank, shaft, scale] = modules;
  expect(remote).toMatchObject({
    kind: 'modbus',
    head: '20',
    bus: { name: 'line', link: '127.0.0.1:1502', unit: 7 },
    points: [{ device: 'X20', clickable: true }, { device: 'X21' }, { device: 'Y24', safe: 0 }],
    buffer: [{ name: 'U2\\G10:dint', clickable: true }, { name: 'U2\\G12:dint' }],
  });
  expect(tank.points[0]).toMatchObject({ device: 'X40', signal: 'ready', clickable: false });
  expect(tank.buffer.filter(({ clickable }) => clickable)).toMatchObject([{ name: 'U4\\G11', signal: 'CH1 value' }]);
  expect(shaft.buffer[1]).toMatchObject({ name: 'U6\\G2:dint', signal: 'CH1 present' });
  expect(scale.points[1]).toMatchObject({ device: 'X81', signal: 'send failed' });

  const everything = modules.flatMap(({ points, buffer }) => [...points, ...buffer]);
  const readings = await rig.readings(...everything.map(({ name, device }) => name ?? device));
  expect(readings.filter(({ error }) => error)).toEqual([]);

  jest.spyOn(rig.gateway, 'status').mockReturnValue({ ...rig.gateway.status(), simulated: false });
  expect((await rig.ask('rack')).text).not.toContain('"clickable":true');
});

test('the status lists the annunciators that are on, and counts those that it leaves out', async () => {
  const rig = new ApiRig('', 'VAR_GLOBAL Jam AT F7 : BOOL; (* a bottle is stuck *) END_VAR ;');
  rig.gateway.set('F7', 1);
  for (let number = 1948; number < 2048; number++) rig.gateway.set(`F${number}`, 1);
  const { annunciators, annunciatorCount } = (await rig.ask('status')).json;
  expect([annunciators.length, annunciatorCount]).toEqual([64, 101]);
  expect(annunciators[0]).toEqual({ device: 'F7', comment: 'a bottle is stuck', labels: ['Jam'] });
});

test('health is judged on the present: a CPU in STOP has it, and a tick that has stopped does not', async () => {
  const rig = new ApiRig();
  await rig.ask('mode', { mode: 'stop' });
  const health = async (passUs: number) => {
    const answer = rig.ask('/healthz');
    if (passUs > 0) rig.gateway.machine.wait(passUs);
    const { status, json } = await answer;
    return [status, json];
  };
  const status = rig.gateway.status.bind(rig.gateway);
  jest.spyOn(rig.gateway, 'status').mockImplementation(() => {
    const now = status();
    return { ...now, lateness: { ...now.lateness, tick: { ...now.lateness.tick, count: rig.gateway.machine.nowUs } } };
  });
  expect(await health(5000)).toEqual([200, { healthy: true, stall: null }]);
  rig.gateway.machine.wait(5000);
  expect(await health(0)).toEqual([503, { healthy: false, stall: 'the tick thread' }]);
});

test('metrics escape their labels, and leave out what is not known', async () => {
  const modules = [
    { name: 'a"b\\c\nd', online: true, requests: 9, roundTripUs: 1500 },
    { name: 'local', online: false },
  ];
  const text = formatMetrics({ ...(await new ApiRig().ask('status')).json, modules }, true);
  expect(text.split('\n').filter((line) => line.startsWith('rungate_module'))).toEqual([
    'rungate_module_online{module="a\\"b\\\\c\\nd"} 1',
    'rungate_module_online{module="local"} 0',
    'rungate_module_requests_total{module="a\\"b\\\\c\\nd"} 9',
    'rungate_module_round_trip_seconds{module="a\\"b\\\\c\\nd"} 0.0015',
  ]);
});

test('a path is matched whole, and a wrong method is told from a wrong path', () => {
  const { api } = new ApiRig();
  expect([api.find('GET', '/api/v1/status/'), api.find('GET', '/api/v1')]).toEqual([undefined, undefined]);
  expect(() => api.find('GET', '/api/v1/write')).toThrow('this takes POST');
});

describe('docs/web-api.md', () => {
  const page = readFileSync(join(ROOT, 'docs/web-api.md'), 'utf8');
  const rows = (pattern: RegExp) => [...page.matchAll(pattern)].map(([, ...cells]) => cells.join(' ')).sort();
  const yesOrNo = (changes: boolean) => (changes ? 'yes' : 'no');

  test('has a row for each route and topic, which says whether it changes anything', () => {
    expect(rows(/^\| `(GET|POST) (\/[^`?]+)[^|]*\| (yes|no) /gm)).toEqual(
      ROUTES.map(({ method, path, changes }) => `${method} ${path} ${yesOrNo(changes)}`).sort(),
    );
    expect(rows(/^\| `([\w-]+)` +\| (yes|no) /gm)).toEqual(
      TOPICS.map(({ name, changes }) => `${name} ${yesOrNo(changes)}`).sort(),
    );
  });

  test('has a row for each error code and metric', async () => {
    expect(rows(/^\| `([\w-]+)` +\| (\d{3}) /gm)).toEqual(
      Object.entries(HTTP_STATUS)
        .map((each) => each.join(' '))
        .sort(),
    );
    const modules = [{ name: 'tank', online: true, requests: 1, errors: 0, roundTripUs: 1 }];
    const peers = [{ ...modules[0], name: 'cpu2', losses: 0 }];
    const text = formatMetrics({ ...(await new ApiRig().ask('status')).json, modules, peers }, true);
    expect(rows(/^\| `((?:rungate|process)_\w+)/gm)).toEqual(text.match(/(?<=# TYPE )\w+/g)?.sort());
  });
});
