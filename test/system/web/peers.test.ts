import { freePorts } from '../../../bench/support/free-ports';
import { startGateway } from '../../support/gateway';
import { goTo, openPage, startMonitor, untilText, useChromium } from './browser';

useChromium();

test('the overview and the I/O page show a peer that is lost, and that it is back', async () => {
  const ports = await freePorts(2);
  const files = (self: number) => ({
    'rungate.yaml': `
format: 1
programs: [main.st]
modules: [{name: local, at: X20}]
servers: {mc: {port: ${ports[self - 1]}, write: true}}
cpus: {self: ${self}, every: 20ms, timeout: 10s, peers: {${3 - self}: "mc://127.0.0.1:${ports[2 - self]}"}}`,
    'main.st': 'Y20 := X20;',
  });
  const page = await openPage((await startMonitor(files(1))).link);
  const row = page.locator('[data-peer="cpu2"]');
  await untilText(row, /stale: nothing listens on that port[^]*Lost/);
  const other = await startGateway(files(2), { sim: true });
  await untilText(row, 'Online');
  await goTo(page, '#/io');
  await page.getByRole('navigation', { name: 'Rack' }).waitFor();
  await other.stop();
  await untilText(row, /Lost|Not scanning/);
});
