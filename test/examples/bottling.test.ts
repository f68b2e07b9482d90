import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/build';
import { cleanUp, rungate, startGateway, temporaryProject, waitFor } from '../support/gateway';

const EXAMPLE = join(ROOT, 'examples/bottling');

afterEach(cleanUp);

test('it has no warnings, and its scenarios pass', async () => {
  expect(JSON.parse((await rungate(['check', EXAMPLE, '--json'])).stdout)).toEqual({ diagnostics: [] });
  const { status, stdout } = await rungate(['test', EXAMPLE, '--json']);
  expect(JSON.parse(stdout).cases.filter(({ passed }) => !passed)).toEqual([]);
  expect(status).toBe(0);
});

test('under --sim it fills and caps a bottle with no help', async () => {
  const dir = temporaryProject();
  cpSync(EXAMPLE, dir, { recursive: true, filter: (path) => !path.endsWith('.rungate') });
  const gateway = await startGateway(dir, { sim: true });
  await waitFor(
    () => /BottlesDone=[1-9]/.test(gateway.stdout),
    () => `a bottle:\n${gateway.stdout}${gateway.stderr}`,
  );
  expect(gateway.stdout).toMatch(/^Monitor: +(http:\/\/127\.0\.0\.1:\d+\/)\nLog in once: +\1#\/login\?token=/);
  expect(gateway.stdout + gateway.stderr).not.toContain('\x1b');
  expect(await gateway.stop('SIGINT')).toBe(0);
});
