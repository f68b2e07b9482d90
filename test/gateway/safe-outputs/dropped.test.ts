import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../gateway/project/load';
import { droppedOutputs, makeDroppedOutputsSafe } from '../../../gateway/safe-outputs/dropped';
import { outputMapOf, storeOutputMap } from '../../../gateway/safe-outputs/output-map';
import { bootId, RunRecordFile } from '../../../gateway/state/run-record';
import { MockServer } from '../../drivers/modbus/mock-server';
import { cleanUp, startGateway, temporaryProject, waitFor } from '../../support/gateway';

let server: MockServer;
beforeEach(async () => (server = await new MockServer().listen()));
afterEach(async () => {
  await cleanUp();
  await server.close();
});

const PLAIN = 'format: 1\nboard: rpi4\nprograms: [main.il]\ncpu: {scan: 10ms, watchdog: 20s, on_error: continue}\n';
const withTank = (count = 2) => `${PLAIN}
buses: {lan: {type: modbus-tcp, host: 127.0.0.1, port: ${server.port}, timeout: 2s}}
modules: [{name: tank, at: X20, bus: lan, unit: 1, map: [{y: 0, count: ${count}, coil: 0}]}]`;
const files = (settings: string) => ({ 'rungate.yaml': settings, 'main.il': 'LD SM400\nOUT Y20\nEND\n' });
const projectOf = (settings: string) => loadProject(temporaryProject(files(settings)), new FileDiagnostics());

test('a start after a kill turns off the module that its project has lost', async () => {
  const first = await startGateway(files(withTank()));
  await waitFor(() => server.units[1].coil[0] === 1);
  await first.stop('SIGKILL');
  writeFileSync(join(first.dir, 'rungate.yaml'), PLAIN);
  expect(server.units[1].coil[0]).toBe(1);
  const second = await startGateway(first.dir);
  expect(server.units[1].coil[0]).toBe(0);
  await second.untilLogged(/made safe .*: module tank/);
});

async function startAfter(running: boolean, settings: string) {
  const [stateDir, log] = [temporaryProject(), { info: jest.fn(), warn: jest.fn(), error: jest.fn() }];
  await storeOutputMap({ project: projectOf(withTank()), stateDir, status: () => ({}) } as never);
  await new RunRecordFile(stateDir).save({ boot: bootId(), running, realOutputs: true, held: false, mode: 'run' });
  server.units[1].coil.fill(1);
  await makeDroppedOutputsSafe(projectOf(settings), stateDir, log as never);
  return log;
}

test('a module that has shrunk gets all its old safe values', async () => {
  await startAfter(true, withTank(1));
  expect(server.units[1].coil.slice(0, 3)).toEqual([0, 0, 1]);
});

test('nothing is driven after an orderly end, or for an unchanged project', async () => {
  await startAfter(false, PLAIN);
  await startAfter(true, withTank());
  expect(server.connections).toBe(0);
});

test('a module that refuses is named in an error', async () => {
  server.units[1].exception = 4;
  const { error } = await startAfter(true, PLAIN);
  expect(error).toHaveBeenCalledWith(expect.stringMatching(/module tank\. They may be on/));
});

test('a pin is dropped unless the new project claims it in the same way, or a reboot has reset it', () => {
  const mapOf = (pins: string) => outputMapOf(projectOf(`${PLAIN}gpio: {pins: {${pins}}}`));
  const stored = mapOf(`X0: {line: GPIO5}, Y10: {line: GPIO17}, Y11: {line: GPIO27}, Y12: {line: GPIO22},
    Y13: {line: GPIO18, pwm: hardware}, Y14: {line: GPIO19, pwm: hardware}`);
  const next = mapOf('X0: {line: GPIO17}, Y15: {line: GPIO27}, Y13: {line: GPIO18}');
  const lines = (hasRebooted) => droppedOutputs(stored, next, hasRebooted).gpio.pins.map(({ line }) => line);
  expect(lines(false)).toEqual(['GPIO22', 'GPIO18', 'GPIO19']);
  expect(lines(true)).toEqual([]);
});
