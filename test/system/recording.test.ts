import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  cleanUp,
  Rungate,
  rungate,
  startGateway,
  temporaryProject,
  waitFor,
  type RunningGateway,
} from '../support/gateway';

function bottling(edit = (program: string) => program) {
  const dir = temporaryProject();
  cpSync(join(__dirname, '../../examples/bottling'), dir, {
    recursive: true,
    filter: (path) => !path.includes('.rungate'),
  });
  writeFileSync(join(dir, 'main.st'), edit(readFileSync(join(dir, 'main.st'), 'utf8')));
  return dir;
}

let gateway: RunningGateway;
const inProject = (name: string) => join(gateway.dir, name);
const textOf = (name: string) => readFileSync(inProject(name), 'utf8');

async function startRecorder(name: string, ...options: string[]) {
  const recorder = new Rungate(['record', '-C', gateway.dir, inProject(name), ...options]);
  await waitFor(
    () => recorder.stdout.includes('recording to'),
    () => recorder.stderr,
  );
  return recorder;
}

async function replay(name: string, dir = gateway.dir) {
  const { status, stdout, stderr } = await rungate(['replay', inProject(name), dir, '--json']);
  expect(stderr).toBe('');
  return { status, ...JSON.parse(stdout) };
}

beforeAll(async () => {
  gateway = await startGateway(bottling(), { sim: true });
  await gateway.write({ StopCircuit: 1, StartButton: 0 });
  await gateway.until({ TankOnline: 1 });
  await gateway.write({ StartButton: 1 });
  await gateway.until({ Conveyor: 1 });
});
afterAll(cleanUp);

test('the bottling line replays with no difference, and a seeded change shows at its valve', async () => {
  const recorder = await startRecorder('line.rec');
  expect((await rungate(['record', '-C', gateway.dir, inProject('second.rec')])).stderr).toContain('another recorder');
  expect(existsSync(inProject('second.rec'))).toBe(false);
  await waitFor(() => /out Y11 1[^]*out Y11 0/.test(textOf('line.rec')));
  expect(await recorder.stop('SIGINT')).toBe(0);

  expect(await replay('line.rec')).toMatchObject({ status: 0, difference: null, gaps: [], notes: [], cutShort: false });
  const seeded = bottling((program) => program.replace('FILL_PULSES : INT := 50', 'FILL_PULSES : INT := 55'));
  expect(await replay('line.rec', seeded)).toMatchObject({
    status: 1,
    difference: { outputs: [{ name: 'Y11', label: 'FillValve', recorded: 0, replayed: 1 }] },
  });

  const before = textOf('line.rec');
  expect(await rungate(['record', '-C', gateway.dir, inProject('line.rec')])).toMatchObject({ status: 2 });
  const swapped = await rungate(['replay', inProject('line.vcd'), gateway.dir, '--vcd', inProject('line.rec')]);
  expect(swapped.status).toBe(2);
  expect(textOf('line.rec')).toBe(before);
});

test('a stalled recorder marks a gap, and a killed one leaves a file that replays', async () => {
  const recorder = await startRecorder('stalled.rec', '--buffer', '4');
  recorder.child.kill('SIGSTOP');
  const { count } = (await gateway.status()).scan;
  await waitFor(async () => (await gateway.status()).scan.count > count + 1100);
  recorder.child.kill('SIGCONT');
  await waitFor(() => /gap overflow[^]*\nstate [^]*\nscan [^]*\nsum /.test(textOf('stalled.rec')));
  await recorder.stop('SIGKILL');
  const { gaps, ...result } = await replay('stalled.rec');
  expect(result).toMatchObject({ status: 0, difference: null, cutShort: true });
  expect(gaps[0].cause).toBe('overflow');
  expect(gaps[0].toUs).toBeGreaterThan(gaps[0].fromUs);
});

test('--for ends a recording, and one that cannot be written on keeps its whole batches', async () => {
  const record = (name: string, options: string[], through?: string[]) =>
    rungate(['record', '-C', gateway.dir, inProject(name), ...options], { through });
  expect(await record('short.rec', ['--for', '100ms'])).toMatchObject({ status: 0, stderr: '' });
  expect(textOf('short.rec')).toMatch(/\nend\nsum \w+\n$/);
  expect((await replay('short.rec')).endUs).toBeLessThanOrEqual(100_000);

  const full = await record('full.rec', [], ['prlimit', `--fsize=${textOf('short.rec').length + 2000}`]);
  expect(full).toMatchObject({ status: 1, stderr: expect.stringContaining('keeps what was recorded') });
  expect(await replay('full.rec')).toMatchObject({ status: 0, cutShort: true });
});
