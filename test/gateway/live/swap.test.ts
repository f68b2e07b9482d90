// The real scan thread, from the build.
import { join } from 'node:path';
import { PointResolver } from '../../../runtime/points/resolver';
import { ROOT } from '../../support/build';
import { projectOf } from '../../support/virtual-gateway';

const built = (path: string) => jest.requireActual(join(ROOT, 'dist/gateway', path));
const declaring = (labels: string) => projectOf('cpu: {scan: 1s, watchdog: 2s}', `VAR_GLOBAL ${labels} END_VAR ;`);

test('a raw read waits while the scan has new programs that the gateway does not know yet', async () => {
  const before = declaring('Level : INT := 7;');
  const after = declaring('Other : INT := 9; Level : INT := 7;');
  const planFor = ({ layout, compiled }) => ({
    locations: [new PointResolver(layout, compiled.labels).resolve('Level')],
  });
  expect(planFor(after).locations[0].address).not.toBe(planFor(before).locations[0].address);

  const log = { info: jest.fn(), warn: jest.fn() };
  const controller = new (built('live/controller.js').LiveController)(before, true, log);
  const gateway = new (built('live/live-gateway.js').LiveGateway)(before, '', log, controller);
  const reader = new (built('web/api/shared-reader.js').SharedReader)(gateway);
  const replace = controller.replace.bind(controller);
  let reading;
  controller.replace = async (compiled) => {
    await replace(compiled);
    await new Promise((resolve) => setTimeout(resolve, 20));
    reading = reader.read(planFor);
    await new Promise(setImmediate);
  };
  try {
    await controller.prepare(jest.fn());
    controller.run();
    await gateway.swap(after);
    const [, [bytes]] = await reading;
    expect([...bytes]).toEqual([7, 0]);
  } finally {
    await controller.shutDown();
  }
});
