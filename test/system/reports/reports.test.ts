import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, Rungate, rungate, startGateway, temporaryProject, waitFor } from '../../support/gateway';

afterEach(cleanUp);

const BOTTLING = join(__dirname, '../../../examples/bottling/bottling.scenario.yaml');
const read = (dir: string, name: string) => readFileSync(join(dir, name), 'utf8');

/** The samples, one a millisecond, at which sigrok sees a channel change. */
function edgesOf(dir: string, channel: string) {
  const args = ['-I', 'vcd', '-i', join(dir, 'r.vcd'), '-C', channel, '-O', 'bits:width=0'];
  const text = execFileSync('sigrok-cli', args, { encoding: 'utf8' });
  expect(text).toContain('1 kHz');
  const rows = text.split('\n').filter((line) => line.startsWith(`${channel}:`));
  const levels = rows.map((row) => row.slice(channel.length).replace(/[^01]/g, '')).join('');
  return [...levels].flatMap((level, at) => (level === (levels[at - 1] ?? '0') ? [] : at));
}

test('sigrok reads the edges of two cases, past words, reals and odd names', async () => {
  const train = `
    st: 'VAR_GLOBAL Lamp AT Y10 : BOOL; END_VAR Lamp := X0; D0 := D0 + 77;'
    trace: [D0, "D2:real"]
    steps: [{wait: 5ms}, {pulses: {device: X0, count: 2, high: 3ms, low: 4ms}}, {expect: {Lamp: 0}}]`;
  const cwd = temporaryProject({ 'a.scenario.yaml': `cases:\n  - name: "$end #5"${train}\n  - name: ライン${train}` });
  expect((await rungate(['test', '.', '--vcd', 'r.vcd'], { cwd })).status).toBe(0);
  expect(edgesOf(cwd, 'Y10_Lamp')).toEqual([5, 8, 12, 15, 35, 38, 42, 45]);
  expect(edgesOf(cwd, 'in_case')).toEqual([0, 20, 30, 50]);
});

test('two virtual runs of the example give identical reports', async () => {
  const [one, other] = [temporaryProject(), temporaryProject()];
  const args = ['test', BOTTLING, '--vcd', 'r.vcd', '--html', 'r.html', '--junit', 'r.xml'];
  for (const cwd of [one, other]) expect((await rungate(args, { cwd })).status).toBe(0);
  for (const name of ['r.vcd', 'r.html', 'r.xml']) expect(read(one, name) === read(other, name)).toBe(true);
  expect(edgesOf(one, 'Y12_CapperStep').length).toBeGreaterThanOrEqual(40);
});

test('an interrupted run still writes its reports', async () => {
  const each = (name: string, wait: string) => ({ name, list: 'END', steps: [{ wait }, { expect: { Y0: 0 } }] });
  const cases = [each('short', '1ms'), each('endless', '1000h'), each('last', '1ms')];
  const cwd = temporaryProject({ 'a.scenario.yaml': JSON.stringify({ cases }) });
  const run = new Rungate(['test', '.', '--vcd', 'r.vcd', '--html', 'r.html', '--junit', 'r.xml'], { cwd });
  await waitFor(() => run.stdout.includes('ok   short'));
  expect(await run.stop('SIGTERM')).toBe(1);
  expect(read(cwd, 'r.html')).toContain('The run did not finish');
  expect(read(cwd, 'r.xml')).toMatch(
    /name="last".*<skipped message="not run, since the run was interrupted by SIGTERM"/,
  );
  expect(read(cwd, 'r.vcd')).toContain('passed: short');
});

test("a live case is traced from the gateway's capture", async () => {
  const steps = [
    { wait: '200ms' },
    { set: { X0: 1 } },
    { until: { Y0: 1 }, within: '10s' },
    { wait: '100ms' },
    { expect: { Y0: 0 } },
  ];
  const files = {
    'rungate.yaml': 'format: 1\nprograms: [main.st]\n',
    'main.st': 'Y0 := X0; M5 := X0;',
    'a.scenario.yaml': JSON.stringify({ project: '.', trace: ['M5'], cases: [{ steps }] }),
  };
  const { dir } = await startGateway(files, { sim: true });
  const { status } = await rungate(['test', '--live', '.', '--yes', '--vcd', 'r.vcd', '--html', 'r.html'], {
    cwd: dir,
  });
  expect(status).toBe(1);
  const edges = edgesOf(dir, 'M5');
  expect(edges).toHaveLength(2);
  expect(edges[0]).toBeGreaterThanOrEqual(200);
  expect(edges[1] - edges[0]).toBeGreaterThanOrEqual(100);
  expect(read(dir, 'r.html')).toMatch(/on the gateway that runs[^]*step 5 failed/);
});
