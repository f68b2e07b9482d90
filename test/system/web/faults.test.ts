import { ACCOUNTS_NAME, encodeAccounts } from '../../../gateway/web/access/accounts-file';
import { digestOf } from '../../../gateway/web/access/secrets';
import { MockServer } from '../../drivers/modbus/mock-server';
import { startGateway, waitFor } from '../../support/gateway';
import { confirm, DESKTOP, goTo, openPage, untilLink, untilText, useChromium } from './browser';

useChromium();

const TOKEN = 'a-token-of-this-test';
let server: MockServer;
beforeEach(async () => void (server = await new MockServer().listen()));
afterEach(() => server.close());

test('a lost module is marked and let back in, an error is cleared, and a stall greys the page', async () => {
  const gateway = await startGateway({
    'rungate.yaml': `format: 1
cpu: {watchdog: 2s, on_error: continue}
programs: [main.st]
servers: {web: {port: 0}}
buses: {line: {type: modbus-tcp, host: 127.0.0.1, port: ${server.port}, timeout: 300ms}}
modules: [{name: tank, at: X20, bus: line, profile: q64ad, channels: [{input: 0}], rejoin: command, on_loss: hold}]`,
    'main.st': 'VAR_GLOBAL Level AT U2\\G11 : INT; END_VAR IF M0 THEN M0 := FALSE; D0 := D1 / D2; END_IF;',
    [`.rungate/${ACCOUNTS_NAME}`]: encodeAccounts([{ name: 'ann', role: 'operator', token: digestOf(TOKEN) }]),
  });
  const [, port] = await waitFor(() => /web server listens on .* port (\d+)/.exec(gateway.stderr));
  const extraHTTPHeaders = { authorization: `Bearer ${TOKEN}` };
  const page = await openPage(`http://127.0.0.1:${port}/`, { ...DESKTOP, extraHTTPHeaders });
  const region = (name: string) => page.getByRole('region', { name, exact: true });
  await untilText(region('Modules'), 'Online');

  server.units[1].dead = true;
  await untilText(region('Values'), /Level\s+Lost/);
  await goTo(page, '#/trend?add=Level');
  await untilText(page.locator('main'), 'Module tank does not answer');
  await goTo(page, '#/');
  server.units[1].dead = false;
  await region('Modules').getByRole('button', { name: 'Rejoin' }).click();
  await confirm(page, 'Rejoin');
  await untilText(region('Modules'), 'Online');
  await untilText(region('Values'), /Level\s+\d/);

  await gateway.write({ M0: 1 });
  await untilText(region('CPU'), /^RUN, ERROR[^]*4100/);
  await page.getByRole('button', { name: 'Clear the error' }).click();
  await untilText(region('CPU'), /^RUN\n/);
  expect((await gateway.status()).error).toBeNull();

  // One thread cannot be frozen from outside, so the heartbeat is changed on its way.
  let stall: string | null = null;
  await page.routeWebSocket(/live$/, (socket) =>
    socket.connectToServer().onMessage((text) => {
      const message = JSON.parse(String(text));
      socket.send(JSON.stringify(message.type === 'heartbeat' ? { ...message, stall } : message));
    }),
  );
  await page.reload();
  await untilLink(page, 'live');
  stall = 'the scan thread';
  await untilText(page.getByRole('alert'), /has stalled[^]*no progress in the scan thread/);
  expect(await page.title()).toMatch(/^NO DATA/);
  expect(await page.locator('.stale[inert] main').count()).toBe(1);
  stall = null;
  await untilLink(page, 'live');
});
