import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MAIN } from '../../support/build';
import { cleanUp, startGateway, temporaryProject, waitFor } from '../../support/gateway';

afterEach(cleanUp);

const FILES = {
  'rungate.yaml': 'format: 1\nprograms: [main.st]\ncpu: {watchdog: 2s}\nservers: {web: {port: 0}}\n',
  'main.st': ';',
};
const env = { ...process.env, STATE_DIRECTORY: '' };
const fileIn = (dir: string) => join(dir, '.rungate/operators.json');

function start(file: string, args: string[]) {
  const child = spawn(file, args, { env });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  return { input: child.stdin.on('error', () => {}), output, ended: once(child, 'close') };
}

async function passwd(dir: string, args: string[], typed = '') {
  const { input, output, ended } = start(process.execPath, [MAIN, 'passwd', '-C', dir, ...args]);
  input.end(typed);
  const [status] = await ended;
  return { status, ...output };
}

test('the link, a password and a token each work on a running gateway, and none is logged or stored', async () => {
  const gateway = await startGateway(FILES, { sim: true });
  const { dir } = gateway;
  const [, url, link] = await waitFor(() => /^Log in once: +(\S+)#\/login\?token=(\S+)\n/m.exec(gateway.stdout));
  const logIn = (body: object) =>
    fetch(`${url}api/v1/session`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  const session = async (headers) => (await fetch(`${url}api/v1/session`, { headers })).json();
  expect(await (await logIn({ token: link })).json()).toMatchObject({ mayChange: true, hasPasswords: false });

  const [stored, { stdout }] = await Promise.all([
    passwd(dir, ['ann'], ' a password \r\n'),
    passwd(dir, ['scraper', '--token', '--role', 'viewer']),
  ]);
  expect(stored).toMatchObject({ status: 0, stderr: `stored the password of operator ann in ${fileIn(dir)}\n` });
  const cookie = (await logIn({ name: 'ann', password: ' a password ' })).headers.get('set-cookie').split(';')[0];
  expect(await session({ cookie })).toMatchObject({ name: 'ann', mayChange: true });
  expect(await session({ authorization: `Bearer ${stdout.trim()}` })).toMatchObject({ name: 'scraper' });
  for (const secret of [link, 'a password', stdout.trim()])
    expect(gateway.stderr + readFileSync(fileIn(dir), 'utf8')).not.toContain(secret);

  await Promise.all([passwd(dir, ['ANN', '--remove']), passwd(dir, ['scraper', '--token'])]);
  expect(await session({ cookie })).toMatchObject({ name: null, mayChange: false });
  expect((await passwd(dir, ['--list'])).stdout).toBe('viewer    token     scraper\n');
  expect(await gateway.stop()).toBe(0);
});

test('no link is written to a file', async () => {
  const dir = temporaryProject(FILES);
  const log = join(dir, 'out.log');
  await startGateway(dir, { sim: true, env: { LOG: log }, through: ['sh', '-c', 'exec "$@" >"$LOG"', 'sh'] });
  await waitFor(() => readFileSync(log, 'utf8').includes('No login link'));
  expect(readFileSync(log, 'utf8')).not.toContain('token');
});

test("at a terminal it asks twice with no echo, and the file is for the folder's owner alone", async () => {
  const dir = temporaryProject(FILES);
  if (process.getuid() === 0) chownSync(dir, 12345, 12345);
  const type = async (...lines: string[]) => {
    const command = `'${process.execPath}' '${MAIN}' passwd -C '${dir}'`;
    const { input, output, ended } = start('script', ['-qec', command, '/dev/null']);
    for (const [at, line] of lines.entries()) {
      await waitFor(() => output.stdout.includes(['for operator: ', 'Once more: '][at]));
      input.write(line);
    }
    return [(await ended)[0], output.stdout.includes('secret')];
  };
  expect(await Promise.all([type('secret one\r', 'secret two\r'), type('secret\x03')])).toEqual([
    [1, false],
    [1, false],
  ]);
  expect(readdirSync(dir)).not.toContain('.rungate');
  expect(await type('secret one\r', 'secret one\r')).toEqual([0, false]);
  const { uid } = statSync(dir);
  expect(statSync(fileIn(dir))).toMatchObject({ uid, mode: 0o100600 });
  expect(statSync(join(dir, '.rungate'))).toMatchObject({ uid, mode: 0o40700 });
});

test('bad input changes nothing', async () => {
  const dir = temporaryProject({ ...FILES, '.rungate/operators.json': '{"format": 1, "accounts": []}' });
  const refusals = await Promise.all([
    passwd(dir, [], 'short\n'),
    passwd(dir, [], 'two lines\nof text\n'),
    passwd(dir, ['a:b'], 'long enough'),
    passwd(dir, ['ann', '--remove']),
    passwd(temporaryProject(), [], 'long enough'),
  ]);
  expect(refusals.map(({ status, stderr }) => `${status} ${stderr}`)).toEqual(
    [/^2 .*8 to 256/, /^2 .*one line/, /^2 .*a name is/, /^1 .*there is no ann/, /^2 .*has no rungate.yaml/].map(
      (pattern) => expect.stringMatching(pattern),
    ),
  );
  writeFileSync(fileIn(dir), '{"format": 2}');
  expect((await passwd(dir, ['--token'])).stderr).toContain('it has format 2');
  expect(readFileSync(fileIn(dir), 'utf8')).toBe('{"format": 2}');
  expect(readdirSync(join(dir, '.rungate'))).toEqual(['operators.json']);
});
