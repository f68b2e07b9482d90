import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, rungate, startGateway, temporaryProject, waitFor } from '../../support/gateway';

const project = (yaml = '', cpu = '') => ({
  'rungate.yaml': `format: 1\ncpu: {watchdog: 2s, ${cpu}}\nprograms:\n  - file: main.st\n${yaml}`,
  'main.st': [
    'VAR_GLOBAL Speed : INT; END_VAR',
    'Y10 := X0;',
    'D1 := Speed * 2;',
    'IF M0 THEN D2 := 1 / D3; END_IF;',
    'WHILE M1 DO D4 := D4 + 1; END_WHILE;',
  ].join('\n'),
});
const PINS = 'gpio:\n  pins:\n    X0: {line: GPIO17}\n    Y10: {line: GPIO27}\n';

afterEach(cleanUp);

test('read, write, status and mode', async () => {
  const gateway = await startGateway(project(PINS), { sim: true });
  const run = (...args) => rungate(args, { cwd: gateway.dir });
  expect(await run('write', 'x0=true', 'speed=H10', 'D10:real=1.5', 'D20:string=a=b')).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
  await gateway.until({ Y10: 1, D1: 32 });
  const read = await rungate(['read', '-C', gateway.dir, '--json', 'y10', 'D10:real', 'D20:string']);
  expect(JSON.parse(read.stdout)).toEqual({ y10: 1, 'D10:real': 1.5, 'D20:string': 'a=b' });

  expect((await run('mode', 'pause')).stdout).toBe('PAUSE\n');
  expect((await run('read', 'Y10', 'Speed')).stdout).toBe('Y10 = 1\nSpeed = 16\n');
  expect((await run('mode', 'STOP')).stdout).toBe('STOP\n');
  expect(await gateway.read('Y10')).toEqual({ Y10: 0 });
  expect((await run('status')).stdout).toContain('"rungate mode run" starts it');
  const number = expect.any(Number);
  expect(JSON.parse((await run('status', '--json')).stdout)).toMatchObject({
    mode: 'stop',
    error: null,
    scan: { count: number, meanUs: number, maxUs: number, overruns: number },
    modules: [],
  });
});

test('a mistake gives its cause and exit status, and changes nothing', async () => {
  const gateway = await startGateway(project());
  for (const [args, status, text] of [
    [['write', 'D5=1', 'Sped=1'], 1, 'Did you mean Speed?'],
    [['write', 'D5=1', 'D6=70000'], 1, 'not 70000'],
    [['write', 'D5', '1'], 2, 'DEVICE=VALUE'],
    [['read', '--json', 'D99999'], 1, 'beyond the last point'],
    [['mode', 'go'], 2, 'run, stop, pause, reset'],
    [['status', '-C', 'nowhere'], 2, 'no such folder'],
    [['status', '-C', temporaryProject()], 1, 'no gateway is running'],
  ] as const) {
    expect(await rungate([...args], { cwd: gateway.dir })).toEqual({
      status,
      stdout: '',
      stderr: expect.stringContaining(text),
    });
  }
  expect(await gateway.read('D5')).toEqual({ D5: 0 });
});

test('a write to an X that a module feeds points to force', async () => {
  const bus = `buses:\n  b: {type: modbus-rtu, port: ${join(temporaryProject(), 'absent')}}\n`;
  const gateway = await startGateway(
    project(`${bus}modules:\n  - {name: m, at: X20, bus: b, map: [{x: 0, count: 8, discrete: 0}]}\n`),
  );
  await expect(gateway.write({ D5: 1, X21: 1 })).rejects.toThrow(/X21 .*force/);
  expect(await gateway.read('D5')).toEqual({ D5: 0 });
});

test('an operation error names its code, meaning, file and line, and only a reset clears it', async () => {
  const gateway = await startGateway(project());
  await gateway.write({ M0: 1 });
  await gateway.untilLogged(/error 4100: a value is outside .*main\.st:4:/);
  expect(await gateway.status()).toMatchObject({ mode: 'stop', error: { code: 4100, line: 4 } });
  await expect(gateway.mode('run')).rejects.toThrow('reset');
  expect(await gateway.mode('reset')).toMatchObject({ mode: 'run', error: null });
});

test('an endless loop trips the watchdog, and the gateway still answers', async () => {
  const gateway = await startGateway(project());
  await gateway.write({ X0: 1 });
  await gateway.until({ Y10: 1 });
  await gateway.write({ M1: 1 });
  await gateway.untilLogged(/error 5001/);
  expect(await gateway.read('Y10')).toEqual({ Y10: 0 });
  expect(await gateway.stop()).toBe(0);
});

test('a gateway under systemd is found, refuses a second, and leaves no obstacle when killed', async () => {
  const env = { STATE_DIRECTORY: temporaryProject() };
  const first = await startGateway(project(), { env });
  expect((await rungate(['read', '-C', first.dir, 'SM400'])).stdout).toBe('SM400 = 1\n');
  expect(await rungate(['run', first.dir, '--sim'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`process ${first.child.pid}`),
  });
  await first.stop('SIGKILL');
  expect(existsSync(join(env.STATE_DIRECTORY, 'control.sock'))).toBe(true);
  expect(await (await startGateway(first.dir, { env })).stop()).toBe(0);
  expect(readdirSync(env.STATE_DIRECTORY)).not.toContain('control.sock');
});

test('a project that does not compile, or is missing, starts nothing', async () => {
  const broken = temporaryProject({ ...project(), 'main.st': 'Y0 := Nothing;' });
  expect(await rungate(['run', broken])).toMatchObject({ status: 1, stderr: expect.stringContaining('^^^^^^^') });
  expect((await rungate(['run', temporaryProject()])).status).toBe(2);
});

test('the quick commands load no heavy library', async () => {
  const gateway = await startGateway({
    ...project(),
    'spy.js': "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));",
  });
  for (const args of [['read', 'D0'], ['write', 'D0=1'], ['status'], ['mode', 'run']]) {
    const { stderr } = await rungate(args, { cwd: gateway.dir, env: { NODE_OPTIONS: '--require ./spy.js' } });
    // The table of devices and their syntax are light, and are needed to spell out a range such as D0-D9.
    // drivers/errors.ts imports nothing.
    const heavy =
      /node_modules\/[^/]+|dist\/(runtime|drivers)\/(?!(memory\/devices|memory\/device-syntax|errors)\.js).*/g;
    expect(new Set(stderr.match(heavy))).toEqual(new Set(['node_modules/commander']));
  }
});

describe('real-time priority', () => {
  const priorities = (pid) =>
    readdirSync(`/proc/${pid}/task`)
      .map((task) => Number(readFileSync(`/proc/${pid}/task/${task}/stat`, 'utf8').split(') ')[1].split(' ')[37]))
      .filter(Boolean)
      .sort();

  test.each([
    ['1ms', [40, 45]],
    ['free', [45]],
  ])('with a scan of %s is taken where it is allowed, and its lack is told once', async (scan, expected) => {
    const gateway = await startGateway(project('', `scan: ${scan}`));
    await waitFor(async () => (await gateway.status()).scan.count > 10);
    const { realTime } = await gateway.status();
    expect(priorities(gateway.child.pid)).toEqual(realTime ? expected : []);
    expect(gateway.stderr.split('without real-time priority')).toHaveLength(realTime ? 1 : 2);
    expect(await gateway.stop()).toBe(0);
  });

  test('is done without where it is refused', async () => {
    const dropRight = process.getuid() === 0 ? ['setpriv', '--bounding-set=-sys_nice', '--inh-caps=-sys_nice'] : [];
    const gateway = await startGateway(project(), { through: ['prlimit', '--rtprio=0', ...dropRight] });
    await gateway.untilLogged(/CPU in RUN/);
    expect(gateway.stderr.split('without real-time priority')).toHaveLength(2);
    expect(await gateway.status()).toMatchObject({ mode: 'run', realTime: false });
  });
});
