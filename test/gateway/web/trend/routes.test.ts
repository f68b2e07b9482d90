import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Api, type Match } from '../../../../gateway/web/api/api';
import { ROUTES } from '../../../../gateway/web/routes';
import { TOPICS } from '../../../../gateway/web/topics';
import { VirtualGateway } from '../../../support/virtual-gateway';

const gateway = new VirtualGateway(
  'modules: [{ name: counter, at: X20, profile: qd62, channels: [{ a: X0, mode: one-phase }] }]\ncpu: { pulse: extended }\ngpio: { pins: { X0: { line: GPIO17 } } }',
  'VAR_GLOBAL a : ARRAY[1..3] OF INT; END_VAR a[1] := 1;',
);
const api = new Api(gateway, ROUTES, TOPICS);
const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
afterAll(() => (api.close(), rmSync(dir, { recursive: true })));

async function get(path: string, query = {}) {
  const request = { query: new URLSearchParams(query), body: undefined, source: 'a test' };
  const { status, body } = await api.answer(api.find('GET', `/api/v1/${path}`) as Match, request);
  return { status, ...JSON.parse(Buffer.from(body).toString()) };
}

test.each([
  ['XE', 'XE XF X10'],
  ['D8:real', 'D8:real D10:real D12:real'],
  ['D0.F', 'D0.F D1.0 D1.1'],
  ['K4M0', 'K4M0 K4M16 K4M32'],
  ['R9', 'R9 R10 R11'],
  ['U2\\G2:dint', 'U2\\G2:dint U2\\G4:dint U2\\G6:dint'],
  ['a', 'a[1] a[2] a[3]'],
  ['D0-D2:dint', 'D0:dint D2:dint'],
])('three from %s are %s', async (name, names) => {
  expect(await get('consecutive', { name, count: 3 })).toEqual({ status: 200, names: names.split(' ') });
});

test.each([
  ['a[2]', 3, 'room for 2 of the 3'],
  ['D9-D0', 1, 'not a range'],
  ['D0-D999', 1, 'more than 256'],
  ['D0', 257, 'count'],
])('%s with a count of %d is refused', async (name, count, message) => {
  expect((await get('consecutive', { name, count })).error.message).toMatch(message);
});

test('only plain trace files in the state folder are listed and given', async () => {
  gateway.stateDir = join(dir, 'state');
  mkdirSync(gateway.stateDir);
  for (const path of ['trace.json', 'state/trace.json', 'state/trace-jam.json', 'state/run.json'])
    writeFileSync(join(dir, path), JSON.stringify({ path }));
  symlinkSync('../trace.json', join(gateway.stateDir, 'trace-link.json'));
  const { traces } = await get('traces');
  expect(traces.map(({ name }: { name: string }) => name).sort()).toEqual(['trace-jam.json', 'trace.json']);
  expect(await get('traces/trace-jam.json')).toEqual({ status: 200, path: 'state/trace-jam.json' });
  for (const name of ['..%2Ftrace.json', 'run.json', 'trace-link.json'])
    expect((await get(`traces/${name}`)).status).toBe(404);
});
