import { once } from 'node:events';
import { mkdirSync, realpathSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stateDirectory } from '../../../gateway/control/address';
import { claimProject } from '../../../gateway/control/claim';
import { connectIn, request } from '../../../gateway/control/client';
import { MAX_REQUEST_BYTES } from '../../../gateway/control/protocol';
import { controlSocket } from '../../../gateway/control/server';
import { Refused } from '../../../gateway/interface/gateway';
import { cleanUp, temporaryProject } from '../../support/gateway';

let stop;
afterEach(async () => {
  await stop?.();
  stop = undefined;
  await cleanUp();
});

const newFolder = () => realpathSync(temporaryProject());

/** The real socket, in front of a table of values. */
async function serve(dir = newFolder(), stateDir = join(dir, '.rungate')) {
  const values = { D0: 5, broken: NaN };
  await claimProject(dir, stateDir);
  stop = await controlSocket({
    project: { dir },
    stateDir,
    point(name) {
      if (!(name in values)) throw new Refused(`${name} is unknown`);
      return name;
    },
    read: async (names) => names.map((name) => values[name]),
    write: async (pairs) => void Object.assign(values, Object.fromEntries(pairs)),
  } as never);
  return { dir, stateDir };
}

async function exchange(stateDir, ...pieces) {
  const socket = await connectIn(stateDir);
  let text = '';
  socket.on('data', (chunk) => (text += chunk)).on('error', () => {});
  for (const piece of pieces) await new Promise((sent) => socket.write(piece, () => setImmediate(sent)));
  socket.end();
  if (!socket.closed) await new Promise((closed) => socket.on('close', closed));
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

test('a client finds a state folder that only the gateway knows, through a link, however long the paths', async () => {
  const root = newFolder();
  const dir = join(root, 'p'.repeat(200), '工場 1');
  mkdirSync(dir, { recursive: true });
  symlinkSync(dir, join(root, 'link'));
  const { stateDir } = await serve(dir, join(root, 's'.repeat(200)));
  await request(join(root, 'link'), 'write', { values: [['D0', 'a=\n"b"']] });
  expect(await request(dir, 'read', { names: ['D0', 'broken'] })).toEqual(['a=\n"b"', 'NaN']);
  expect(statSync(join(stateDir, 'control.sock')).mode & 0o777).toBe(0o600);
});

test('a project and a state folder each take one gateway', async () => {
  const { dir, stateDir } = await serve();
  await expect(claimProject(dir, join(dir, 'other'))).rejects.toThrow(`(process ${process.pid})`);
  const second = newFolder();
  await expect(claimProject(second, stateDir)).rejects.toThrow(`already running with its state in ${stateDir}`);
  await expect(request(second, 'read', { names: ['D0'] })).rejects.toThrow(`runs another project, ${dir}`);
});

test('a state folder that cannot be made is named', async () => {
  const dir = newFolder();
  writeFileSync(join(dir, '.rungate'), '');
  await expect(claimProject(dir, join(dir, '.rungate'))).rejects.toThrow(`cannot keep state in ${dir}/.rungate`);
});

test('state lives where systemd says, else in the project, and a simulation keeps its own', () => {
  expect(stateDirectory('/p', false, {})).toBe('/p/.rungate');
  expect(stateDirectory('/p', true, {})).toBe('/p/.rungate/sim');
  expect(stateDirectory('/p', false, { STATE_DIRECTORY: '/var/lib/a:/var/lib/b' })).toBe('/var/lib/a');
});

test('split and joined requests are answered in order, and a bad one costs only its own answer', async () => {
  const { stateDir } = await serve();
  const read = '{"version":1,"op":"read","names":["D0"]}\n';
  const bad = [
    'nonsense',
    'null',
    '{"version":2}',
    '{"version":1,"op":"constructor"}',
    '{"version":1,"op":"read","names":[1]}',
    '{"version":1,"op":"mode","mode":"go"}',
  ];
  const replies = await exchange(stateDir, read.slice(0, 9), `${read.slice(9)}${bad.join('\n')}\n${read}`);
  expect(replies.map((reply) => reply.result ?? reply.error)).toEqual([
    [5],
    ...['JSON object', 'JSON object', 'version 1', 'op must be', 'names must be', 'mode must be'].map((text) =>
      expect.stringContaining(text),
    ),
    [5],
  ]);
});

test('a write with one unknown name, or with no end of line, changes nothing', async () => {
  const { dir, stateDir } = await serve();
  await expect(
    request(dir, 'write', {
      values: [
        ['D0', '1'],
        ['Q', '1'],
      ],
    }),
  ).rejects.toThrow('Q is unknown');
  await exchange(stateDir, '{"version":1,"op":"write","values":[["D0","2"]]}');
  expect(await request(dir, 'read', { names: ['D0'] })).toEqual([5]);
});

test('an endless line ends its own connection only', async () => {
  const { dir, stateDir } = await serve();
  const [reply] = await exchange(stateDir, 'x'.repeat(MAX_REQUEST_BYTES + 1));
  expect(reply.error).toContain('longer than');
  expect(await request(dir, 'read', { names: ['D0'] })).toEqual([5]);
});

test('stopping does not wait for an idle client', async () => {
  const { dir, stateDir } = await serve();
  const closed = once((await connectIn(stateDir)).resume(), 'close');
  await request(dir, 'read', { names: [] });
  await stop();
  stop = undefined;
  await closed;
  expect(await connectIn(stateDir)).toBeUndefined();
});
