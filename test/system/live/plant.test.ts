import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, rungate, startGateway, temporaryProject, waitFor } from '../../support/gateway';

const PLANT = `VAR_GLOBAL Divisor : INT := 1; END_VAR
X0 := Lamp AND REAL_TIME;
Divisor := Divisor * Divisor / Divisor;
`;
const FILES = {
  'rungate.yaml': 'format: 1\nboard: sim\nprograms: [main.st]\nplant: plant.st\n',
  'main.st': 'VAR_GLOBAL Lamp AT Y10 : BOOL; END_VAR Lamp := TRUE;',
  'plant.st': PLANT,
};

afterEach(cleanUp);

test('under --sim the plant runs, yields an input to a write, needs a restart to change, and logs its fault', async () => {
  const dir = temporaryProject(FILES);
  const gateway = await startGateway(dir, { sim: true });
  await gateway.until({ X0: 1, 'plant.Divisor': 1 });
  await gateway.write({ X0: 0 });
  const { count } = (await gateway.status()).scan;
  await waitFor(async () => (await gateway.status()).scan.count > count + 5);
  await gateway.until({ X0: 0 });
  expect((await rungate(['unforce', '-C', dir, 'X0'])).stdout).toBe('unforced X0\n');
  await gateway.until({ X0: 1 });

  const reload = async () => JSON.parse((await rungate(['reload', '-C', dir, '--json'])).stdout);
  writeFileSync(join(dir, 'main.st'), `${FILES['main.st']} D0 := 5;`);
  expect(await reload()).toMatchObject({ changed: true });
  writeFileSync(join(dir, 'plant.st'), `${PLANT}X1 := TRUE;`);
  expect(await reload()).toMatchObject({ changed: false, restartKeys: ['plant'] });

  await gateway.write({ 'plant.Divisor': 0 });
  await gateway.untilLogged(/The plant stopped at .*plant\.st:3: error 4100/);
  expect(await gateway.status()).toMatchObject({ mode: 'run', plantFault: { line: 3 } });
});

test('check refuses a broken plant, which a run without --sim does not read', async () => {
  const dir = temporaryProject({ ...FILES, 'plant.st': 'X0 := TRUE;\nLamp := FALSE;' });
  expect(await rungate(['check', dir])).toMatchObject({ status: 1, stdout: expect.stringContaining('plant.st:2:1') });
  const gateway = await startGateway(dir);
  await gateway.until({ Lamp: 1, X0: 0 });
});

test('a fault in the plant fails a case whose steps all hold, and a case may go without the plant', async () => {
  const dir = temporaryProject({
    ...FILES,
    'a.scenario.yaml': `project: .
cases:
  - steps: [{set: {plant.Divisor: 0}}, {scan: 2}, {expect: {Lamp: 1}}]
  - {plant: none, steps: [{scan: 2}, {expect: {Lamp: 1, X1: 0}}]}
  - {plant: {st: 'X1 := Lamp;'}, steps: [{scan: 2}, {expect: {X1: 1}}]}`,
  });
  expect(JSON.parse((await rungate(['test', dir, '--json'])).stdout).cases).toMatchObject([
    { passed: false, message: expect.stringContaining('plant.st:3: error 4100') },
    { passed: true },
    { passed: true },
  ]);
  await startGateway(dir, { sim: true });
  const { stdout } = await rungate(['test', '--live', dir, '--yes', '--json']);
  expect(JSON.parse(stdout).cases[0]).toMatchObject({ message: expect.stringContaining('plant.st:3: error 4100') });
});
