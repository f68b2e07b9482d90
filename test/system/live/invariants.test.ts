import { join } from 'node:path';
import { cleanUp, Rungate, rungate, startGateway, waitFor } from '../../support/gateway';

const WORDS = Array.from({ length: 200 }, (_, at) => `D${100 + 4 * at}:lreal`);
const FILES = {
  'rungate.yaml': 'format: 1\nboard: sim\nprograms: [main.st]\ncpu: {scan: 1ms, watchdog: 2s}\n',
  'main.st': `VAR_GLOBAL Level : REAL := 0.1; END_VAR
    IF X0 THEN D0 := D0 + 1; ELSE D0 := 0; END_IF;
    Y10 := X0; Y11 := D0 = 50; D1 := D1 + 1;`,
  'both.scenario.yaml': `project: .
always: [{name: never both, holds: NOT (Y10 AND Y11)}]
cases:
  - {always: Level = 0.1, steps: [{wait: 20ms}, {restart: true}, {wait: 20ms}]}
  - steps: [{set: {X0: 1}}, {wait: 1h}]
  - steps: [{scan: 2}, {set: {X0: 1}}, {pulses: {device: Y12, count: 9999, high: 1s, low: 1s}}]`,
  'behind.scenario.yaml': `project: .
cases: [{always: ${['D1', ...WORDS].join(' + ')} < 99999, steps: [{set: {X1: 1}}, {wait: 1h}]}]`,
};
const liveTest = (dir, name) => ['test', join(dir, `${name}.scenario.yaml`), '--live', dir, '--yes', '--json'];

afterEach(cleanUp);

test('live, a violation of one scan ends its case, and so do scans that went unchecked', async () => {
  const gateway = await startGateway(FILES, { sim: true });
  const broken = {
    passed: false,
    message: expect.stringMatching(/yaml:2:10: always never both: broken at \d+ms, with Y10 = 1, Y11 = 1$/),
  };
  const { stdout } = await rungate(liveTest(gateway.dir, 'both'));
  expect(JSON.parse(stdout).cases).toMatchObject([{ passed: true }, broken, broken]);
  expect((await gateway.status()).forces).toEqual([]);

  const behind = new Rungate(liveTest(gateway.dir, 'behind'));
  await gateway.until({ X1: 1 });
  behind.child.kill('SIGSTOP');
  // A capture has room for some 160 samples of this size.
  await gateway.write({ D1: 0 });
  await waitFor(async () => Number((await gateway.read('D1')).D1) > 400);
  behind.child.kill('SIGCONT');
  expect(await behind.exited).toBe(1);
  expect(JSON.parse(behind.stdout).cases[0].message).toMatch(/always: not checked at \d+ms: scans were lost/);
});
