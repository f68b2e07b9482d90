import { AUDIT_LINES, AUDIT_PERIOD_MS } from '../../../gateway/interface/audit-log';
import { readPermissions, readServer, serverKeys } from '../../../gateway/project/sections/server-keys';
import { keys } from '../../../gateway/project/yaml/fields';
import { ServerAccess } from '../../../gateway/servers/access';
import { VirtualGateway } from '../../support/virtual-gateway';

const MODULES = 'modules: [{name: card, at: X20, buffer: 8}]';
const words = (device, first, count = 1, more = {}) => ({ device, first, count, unit: 'word', ...more });
const bits = (device, first, count = 1, more = {}) => words(device, first, count, { unit: 'bit', ...more });
const ones = (run) => ({ ...run, data: new Uint8Array(run.count * (run.unit === 'bit' ? 1 : 2)).fill(1) });
const outcome = (request) =>
  request.then(
    () => 'done',
    ({ reason }) => reason,
  );
const parse = (written) => keys(serverKeys).safeParse(new Map(Object.entries(written)));

function serve(written = {}, st?) {
  const gateway = new VirtualGateway(MODULES, st);
  const problems: string[] = [];
  const place = { at: () => place, report: (_, __, message) => problems.push(message) };
  const section = { value: parse(written).data, place };
  const context = { settings: gateway.project };
  const access = new ServerAccess(gateway, readPermissions(section, context));
  const read = async (...runs) => (await access.read(runs)).map((bytes) => [...bytes]);
  const write = (...runs) => outcome(access.write(runs.map(ones), 'tester'));
  return { gateway, access, read, write, problems, settings: readServer(section, context, 502) };
}

test('a server is read-only, on loopback, and cannot change the mode, unless told', async () => {
  const { gateway, access, write, settings } = serve();
  expect(settings).toMatchObject({ host: '127.0.0.1', port: 502, write: false, remoteControl: false });
  expect(await write(words('D', 0))).toBe('not-allowed');
  expect(await outcome(access.setMode('stop', 'tester'))).toBe('not-allowed');
  expect(await outcome(serve({ write: 'true' }).access.setMode('stop', 'tester'))).toBe('not-allowed');
  expect([gateway.get('D0'), gateway.status().mode]).toEqual([0, 'run']);
  expect(gateway.logged[0]).toBe('tester could not write D0: the server is read-only');
});

test.each([
  { host: 'a:1' },
  { port: '65536' },
  { allow: [] },
  { allow: '10.0.0.0/33' },
  { allow: 'plc' },
  { write: 'maybe' },
  { write: 'D9-D0' },
  { write: 'D0-M9' },
  { write: 'P0' },
  { write: 'U2\\G0-U3\\G1' },
  { max_connections: '0' },
])('%j is refused', (written) => expect(parse(written).success).toBe(false));

test('a write range that does not exist is reported', () => {
  expect(new Set(serve({ write: ['D12000-D13000', 'U3\\G0'] }).problems)).toEqual(
    new Set(['there are not 1001 words from D12000 on.', 'no module with buffer memory holds U3\\G0.']),
  );
});

test('bit and word devices are read and written as bits and as words', async () => {
  const { gateway, read, write } = serve({ write: 'true' });
  await write(words('M', 3, 2), bits('D', 4, 3, { bit: 31 }), words('G', 7, 1, { head: 0x20 }));
  expect(['M3', 'M4', 'M11', 'M27', 'D5', 'D6', 'U2\\G7'].map((name) => gateway.get(name))).toEqual([
    1, 0, 1, 1, -32768, 3, 257,
  ]);
  expect(await read(words('M', 2), bits('M', 2, 3), bits('D', 6, 3), words('D', 5, 2))).toEqual([
    [2, 2],
    [0, 1, 0],
    [1, 1, 0],
    [0, 128, 3, 0],
  ]);
  expect(gateway.logged[0]).toBe(
    'tester wrote M3 (2 words) = 257 257, D4 from bit 31 (3 bits) = 1 1 1, U2\\G7 (1 word) = 257',
  );
});

test.each([
  [words('D', 12287, 2), 'out-of-range'],
  [words('D', -1), 'out-of-range'],
  [words('D', 0, 0), 'out-of-range'],
  [words('M', 8177), 'out-of-range'],
  [bits('D', 12287, 2, { bit: 15 }), 'out-of-range'],
  [words('R', 32768), 'out-of-range'],
  [words('G', 8, 1, { head: 0x20 }), 'out-of-range'],
  [words('G', 0, 1, { head: 0x30 }), 'no-module'],
  [words('X', 0), 'real-input'],
])('a write with %j changes nothing', async (run, reason) => {
  const { gateway, write } = serve({ write: 'true' });
  gateway.realInputs.add(15);
  expect([await write(words('D', 0), run), gateway.get('D0')]).toEqual([reason, 0]);
});

test('write ranges hold to the point, and neighbours join', async () => {
  const { write } = serve({ write: ['D20-D29', 'D10-D19', 'M0-M14', 'T1', 'U2\\G2-U2\\G3'] });
  const allowed = [
    words('D', 10, 20),
    bits('M', 0, 15),
    words('TN', 1),
    bits('TS', 1),
    words('G', 2, 2, { head: 0x20 }),
  ];
  const barred = [
    words('D', 9, 2),
    words('D', 29, 2),
    words('M', 0),
    bits('D', 29, 17),
    words('G', 3, 2, { head: 0x20 }),
  ];
  for (const run of allowed) expect(await write(run)).toBe('done');
  for (const run of barred) expect(await write(run)).toBe('not-allowed');
});

test('R follows RSET, and a lost module is refused', async () => {
  const { gateway, read, write } = serve({ write: 'true' }, 'RSET(TRUE, 1);');
  gateway.machine.setConnected(0, false);
  gateway.machine.scan(1);
  await write(words('R', 2));
  expect([gateway.get('ZR2'), gateway.get('ZR32770'), await read(words('R', 2))]).toEqual([0, 257, [[1, 1]]]);
  const buffer = words('G', 0, 1, { head: 0x20 });
  expect([await outcome(read(buffer)), await write(buffer)]).toEqual(['module-lost', 'module-lost']);
});

test('a flood of writes is counted, and hides no STOP', async () => {
  const { gateway, access, write } = serve({ write: 'true', remote_control: 'true' });
  jest.useFakeTimers();
  for (let count = 0; count < AUDIT_LINES + 30; count++) await write(words('D', 0));
  await access.setMode('stop', 'tester');
  jest.advanceTimersByTime(AUDIT_PERIOD_MS);
  await write(words('D', 1));
  jest.useRealTimers();
  expect(gateway.logged.slice(AUDIT_LINES)).toEqual([
    'STOP requested by tester',
    'more writes, too many to list: 30 by tester',
    'tester wrote D1 (1 word) = 257',
  ]);
});
