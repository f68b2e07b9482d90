// The bottling line's scenarios on the virtual clock, live against `run --sim`, and over MC protocol.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, Rungate, startGateway, temporaryProject } from '../../support/gateway';
import { MC_SERVER, mcUrlOf, resultsOf } from './live-runs';

const SCENARIOS = 'bottling.scenario.yaml';
const example = (name: string) => readFileSync(join(__dirname, '../../../examples/bottling', name), 'utf8');

afterAll(cleanUp);

/** Each live run has a line of its own, so that all three go side by side. */
async function threeWays(program: string, ...options: string[]) {
  const files = {
    // A busy machine can hold a scan up for longer than the example's watchdog allows.
    'rungate.yaml': example('rungate.yaml')
      .replace('watchdog: 200ms', 'watchdog: 2s')
      .replace(/^servers:.*/ms, MC_SERVER),
    'panel.il': program,
    ...Object.fromEntries(['main.st', 'plant.st', 'comments.csv', SCENARIOS].map((name) => [name, example(name)])),
  };
  const [local, remote] = await Promise.all([1, 2].map(() => startGateway(files, { sim: true })));
  const runs = [
    [temporaryProject(files)],
    ['--live', local.dir, '--yes'],
    [remote.dir, '--live', await mcUrlOf(remote), '--yes'],
  ].map((args) => new Rungate(['test', ...args, '--json', ...options]));
  const results = await Promise.all(
    runs.map(async (run) => {
      const cases = await resultsOf(run);
      const [passed, skipped] = ['passed', 'skipped'].map((key) => cases.filter((each) => each[key]));
      const failures = cases.filter((each) => !each.passed && !each.skipped).map(({ message }) => message);
      return {
        status: await run.exited,
        passed: passed.length,
        skipped: skipped.map(({ message }) => message),
        failures,
      };
    }),
  );
  expect((await local.status()).forces).toEqual([]);
  return results;
}

test.concurrent(
  'they pass',
  async () => {
    const [virtual, live, mc] = await threeWays(example('panel.il'));
    expect(virtual).toMatchObject({ status: 0, skipped: [], failures: [] });
    expect(live).toEqual(virtual);
    expect(mc).toMatchObject({ status: 0, failures: [] });
    expect(mc.passed).toBeGreaterThanOrEqual(4);
    for (const reason of mc.skipped) expect(reason).toMatch(/MC protocol/);
  },
  180_000,
);

test.concurrent(
  'a line that Stop does not halt fails all three',
  async () => {
    const program = example('panel.il').replace(/^AND +StopCircuit\n/m, '');
    expect(program).not.toBe(example('panel.il'));
    for (const result of await threeWays(program, '--only', 'nothing moves after Stop'))
      expect(result).toMatchObject({
        status: 1,
        passed: 0,
        failures: [expect.stringMatching(/RunLamp: expected 0.*got 1/)],
      });
  },
  120_000,
);
