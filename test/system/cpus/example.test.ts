// examples/two-cpus as its README runs it, in a copy on free ports.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { join } from 'node:path';
import { request } from '../../../gateway/control/client';
import { MAIN, ROOT } from '../../support/build';
import { cleanUp, rungate, startGateway, temporaryProject, waitFor } from '../../support/gateway';

const EXAMPLE = join(ROOT, 'examples/two-cpus');
const FOLDERS = ['mixer', 'pump-house'];

afterEach(cleanUp);

async function copyOnFreePorts() {
  const dir = temporaryProject();
  cpSync(EXAMPLE, dir, { recursive: true, filter: (path) => !path.endsWith('.rungate') });
  const servers = FOLDERS.map(() => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  for (const file of FOLDERS.map((folder) => join(dir, folder, 'rungate.yaml'))) {
    const text = readFileSync(file, 'utf8').replace(/\b500[78]\b/g, (port) => String(ports[Number(port) - 5007]));
    // A busy machine can hold a process up for longer than the example allows.
    writeFileSync(file, `${text.replace('timeout: 500ms', 'timeout: 3s')}cpu: {watchdog: 2s}\n`);
  }
  return dir;
}

async function expectPassed(count: number, ...args: string[]) {
  const { stdout, stderr } = await rungate(['test', ...args, '--json']);
  const { cases, passed } = JSON.parse(stdout || JSON.stringify({ cases: [stderr] }));
  expect({ others: cases.filter((each) => !each.passed), passed }).toEqual({ others: [], passed: count });
}

test('it has no warnings, and its scenarios pass on the virtual clock', async () => {
  for (const folder of FOLDERS)
    expect(JSON.parse((await rungate(['check', join(EXAMPLE, folder), '--json'])).stdout)).toEqual({ diagnostics: [] });
  await expectPassed(6, EXAMPLE);
});

test('run.sh runs both, the live scenarios pass, and a killed mixer stops the pump for good', async () => {
  const dir = await copyOnFreePorts();
  const [mixer, pumpHouse] = FOLDERS.map((folder) => join(dir, folder));
  const env = { ...process.env, STATE_DIRECTORY: '', RUNGATE: `${process.execPath} ${MAIN}` };
  const script = spawn('sh', [join(dir, 'run.sh')], { env, stdio: 'ignore' });
  const ended = once(script, 'exit');
  const read = (folder: string, ...names: string[]) => request(folder, 'read', { names });
  const write = (values: string[][]) => request(mixer, 'write', { values: values as [string, string][] });
  const until = (folder: string, name: string, value: number) =>
    waitFor(
      async () => (await read(folder, name).catch(() => []))[0] === value,
      () => `${name} to be ${value}`,
    );
  try {
    await until(mixer, 'NoPumpHouse', 0);
    await expectPassed(2, join(dir, 'together.live.yaml'), '--live', mixer, '--yes');

    await write([
      ['StartButton', '0'],
      ['StopCircuit', '1'],
      ['Litres', '1000'],
    ]);
    await until(mixer, 'Inlet', 0);
    await write([['StartButton', '1']]);
    await until(pumpHouse, 'Pump', 1);
    process.kill((await request(mixer, 'status', {})).pid, 'SIGKILL');
    await until(pumpHouse, 'Pump', 0);
    const again = await startGateway(mixer, { sim: true });
    await again.until({ NoPumpHouse: 0, LastOrder: 3, OrderIsClosed: 1, Inlet: 0 });
    const [pump, pumped] = await read(pumpHouse, 'Pump', 'Pumped');
    expect([pump, Number(pumped) < 1000]).toEqual([0, true]);
  } finally {
    script.kill();
    await ended;
  }
  await expect(request(pumpHouse, 'status', {})).rejects.toThrow();
}, 90_000);
