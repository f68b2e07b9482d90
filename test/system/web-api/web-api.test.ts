// The API of a real gateway, over HTTP and a WebSocket.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { request } from '../../../gateway/control/client';
import { ACCOUNTS_NAME, encodeAccounts } from '../../../gateway/web/access/accounts-file';
import { digestOf } from '../../../gateway/web/access/secrets';
import { ROOT } from '../../support/build';
import { cleanUp, startGateway, waitFor } from '../../support/gateway';

const TOKEN = 'a-token-of-this-test';
const ANN = 'operator ann at 127.0.0.1';
const NAME = 'line "1" \\ 東';

const PROJECT = `format: 1
name: '${NAME}'
board: sim
cpu: { watchdog: 2000ms }
programs: [main.st]
servers: { web: { port: 0 } }
gpio: { pins: { X0: { line: GPIO17 }, Y10: { line: GPIO16 } } }
buses: { line: { type: modbus-tcp, host: 127.0.0.1 } }
modules: [{ name: tank, at: X20, bus: line, profile: q64ad, channels: [{ input: 0 }] }]
`;
const program = (labels: string) => `VAR_GLOBAL ${labels} Conveyor AT Y10 : BOOL; (* Conveyor motor *) END_VAR
Conveyor := X0;
Ahead := Ahead + 1; Behind := Ahead;
IF M0 THEN
  D2 := 10 / D1; (* <b>by zero</b> *)
END_IF;
`;

afterEach(cleanUp);

async function start() {
  const gateway = await startGateway({
    'rungate.yaml': PROJECT,
    'main.st': program('Ahead : DINT; Behind : DINT; Gone : INT;'),
    [`.rungate/${ACCOUNTS_NAME}`]: encodeAccounts([{ name: 'ann', role: 'operator', token: digestOf(TOKEN) }]),
  });
  const [, port] = await waitFor(() => /web server listens on .* port (\d+)/.exec(gateway.stderr));
  const host = `127.0.0.1:${port}`;
  const ask = async (path: string, body?: object) => {
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
    const post = body && { method: 'POST', headers, body: JSON.stringify(body) };
    return JSON.parse(await (await fetch(`http://${host}/api/v1/${path}`, post)).text());
  };
  return { gateway, host, ask };
}

test('changes name their operator, an error comes with its line, and labels are followed through a reload', async () => {
  const { gateway, host, ask } = await start();
  const socket = new WebSocket(`ws://${host}/api/v1/live`);
  const messages: ReturnType<typeof JSON.parse>[] = [];
  socket.on('message', (data) => messages.push(JSON.parse(String(data)))).on('error', () => {});
  await once(socket, 'open');
  const names = ['Ahead', 'Behind', 'Gone', 'Conveyor'];
  socket.send(JSON.stringify({ type: 'subscribe', id: 1, topic: 'values', params: { names } }));
  socket.send(JSON.stringify({ type: 'subscribe', id: 2, topic: 'values', params: { names: names.slice(0, 2) } }));
  const latest = () => messages.findLast(({ id }) => id === 1)?.data.readings ?? [];

  expect((await ask('force', { values: { Conveyor: true } })).forces).toEqual([
    {
      device: 'Y10',
      labels: ['Conveyor'],
      comment: 'Conveyor motor',
      value: 1,
      source: ANN,
      since: expect.stringMatching(/^\d{4}-.*Z$/),
    },
  ]);
  await waitFor(() => latest()[3]?.forced && latest()[3].value === 1);
  expect(await ask('unforce', { names: 'all' })).toEqual({ released: ['Y10'] });

  writeFileSync(join(gateway.dir, 'main.st'), program('First : DINT; Behind : DINT; Between : DINT; Ahead : DINT;'));
  expect(await request(gateway.dir, 'reload', {})).toMatchObject({ changed: true });
  await waitFor(() => latest()[2].error);
  const updates = messages.filter(({ type }) => type === 'update').map(({ data }) => data.readings);
  expect(updates.filter(([ahead, behind]) => ahead.value !== behind.value)).toEqual([]);
  expect(latest()[0].value).toBeGreaterThan(updates[0][0].value);
  expect(new Set(messages.flatMap(({ revision }) => revision ?? [])).size).toBe(2);

  writeFileSync(join(gateway.dir, 'main.st'), 'edited since');
  await ask('write', { values: { M0: 1 } });
  await waitFor(async () => (await ask('status')).mode === 'stop');
  const place = { code: 4100, line: 5, program: expect.stringMatching(/^main$/i) };
  expect(await ask('status')).toMatchObject({
    why: 'after an error',
    error: { ...place, text: 'D2 := 10 / D1; (* <b>by zero</b> *)' },
  });
  await waitFor(async () => (await ask('errors')).errors.length > 0);
  expect((await ask('errors')).errors).toMatchObject([{ ...place, count: 1 }]);
  expect((await fetch(`http://${host}/healthz`)).status).toBe(200);
  expect((await ask('clear-error', {})).error.code).toBe('refused');
  expect((await ask('rejoin', { module: 'none' })).error.message).toMatch(/the project has tank/);
  expect(await ask('mode', { mode: 'reset' })).toMatchObject({ mode: 'run', error: null });
  await ask('clear-error', {});
  await gateway.untilLogged(/cleared the error/);
  for (const line of [`forced by ${ANN}`, `unforced by ${ANN}`, `${ANN} wrote M0 = 1`, `RESET requested by ${ANN}`])
    expect(gateway.stderr).toContain(line);
  socket.terminate();
});

test("the documented examples work, and Prometheus's parser reads the metrics", async () => {
  const { gateway, host } = await start();
  const page = readFileSync(join(ROOT, 'docs/web-api.md'), 'utf8');
  const examples = [...page.matchAll(/^\$ (curl (?:.*\\\n)*.*)\n(.*)$/gm)];
  expect(examples.length).toBeGreaterThan(3);
  for (const [, command, printed] of examples) {
    const env = { PATH: process.env.PATH, API: `http://${host}/api/v1`, TOKEN };
    expect(execFileSync('sh', ['-c', command], { env, encoding: 'utf8', stdio: 'pipe' }).trim()).toBe(printed);
  }
  await gateway.until({ 'D100:real': 1.5, M100: 1 });

  const parse = `
import json, sys
from prometheus_client.parser import text_string_to_metric_families as parse
print(json.dumps([[s.name, s.labels, s.value] for family in parse(sys.stdin.read()) for s in family.samples]))`;
  const input = await (await fetch(`http://${host}/metrics`)).text();
  const env = { PYTHONIOENCODING: 'utf-8' };
  const samples = JSON.parse(execFileSync('/usr/bin/python3', ['-c', parse], { input, env, encoding: 'utf8' }));
  expect(samples).toHaveLength(input.match(/^\w/gm)?.length ?? NaN);
  expect(samples).toEqual(
    expect.arrayContaining([
      ['rungate_info', { project: NAME, simulated: 'true' }, 1],
      ['rungate_healthy', {}, 1],
      ['rungate_cpu_mode', { mode: 'run' }, 1],
      ['rungate_module_online', { module: 'tank' }, 1],
    ]),
  );
});
