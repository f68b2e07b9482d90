// The real scan and tick threads, from the build, with no field.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { PointResolver } from '../../../runtime/points/resolver';
import { ROOT } from '../../support/build';
import { powerOn } from '../../support/scenario';

const projectOf = (st: string, cpu = {}) =>
  powerOn({
    cpu: { scan: '1s', watchdog: '2s', ...cpu },
    programs: [{ st: 'EI(TRUE);' }, { name: 'Fast', run: 'fixed', every: '2ms', st }],
  }).project;

test('a fixed-scan program runs between scans, and a new project takes over its labels', async () => {
  const { LiveController } = jest.requireActual(join(ROOT, 'dist/gateway/live/controller.js'));
  // From the build too, so that it rings the same kind of bell as the threads.
  const { RequestClient } = jest.requireActual(join(ROOT, 'dist/runtime/scan/request-client.js'));
  const project = projectOf('VAR n : INT; END_VAR IF n < 20 THEN n := n + 1; END_IF; D0 := n;');
  const controller = new LiveController(project, true, { info: jest.fn(), warn: jest.fn() });
  const client = new RequestClient(controller.shared);
  const reaches = async (name: string, value: number) => {
    const point = new PointResolver(project.layout, []).resolve(name);
    while ((await client.read([point]))[0][0] !== value) await sleep(5);
  };
  const died = jest.fn();
  try {
    await controller.prepare(died);
    controller.run();
    await reaches('D0', 20);
    expect(controller.cpu.read().scan.count).toBeLessThan(20);

    const { compiled } = projectOf('VAR first : INT := 3; n : INT; END_VAR D1 := n + first;');
    const refused = controller.replace(projectOf('D1 := 0;', { devices: { D: 1024 } }).compiled);
    const accepted = controller.replace(compiled);
    await expect(refused).rejects.toThrow('needs a restart');
    await accepted;
    expect(controller.compiled).toBe(compiled);
    await reaches('D1', 23);
  } finally {
    await controller.shutDown();
  }
  await expect(controller.replace(project.compiled)).rejects.toThrow('has ended');
  expect(died).not.toHaveBeenCalled();
});
