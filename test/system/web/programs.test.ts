import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { request } from '../../../gateway/control/client';
import { confirm, goTo, openPage, PHONE, startMonitor, untilText, useChromium } from './browser';

useChromium();

const FILLER = 'D100 := D100 + 0;\n'.repeat(3000);
const DECLARATIONS = 'VAR_GLOBAL Motor AT Y10 : BOOL; Guard AT X1 : BOOL; END_VAR\n';
const PROJECT = {
  'rungate.yaml': `
format: 1
cpu: {scan: 10ms, watchdog: 2000ms}
programs: [main.st]
gpio: {pins: {X1: {line: GPIO17}, Y10: {line: GPIO27}}}
`,
  'main.st': `${DECLARATIONS}${FILLER}Motor := SM400 AND Guard; (* <b>bold</b> *)\nIF M1 THEN D0 := D1 / D2; END_IF;\n`,
};

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test('a technician goes from an output that is off to the line that writes it, and sees the open condition', async () => {
  const { gateway, link } = await startMonitor(PROJECT);
  // The page shows what runs, and not this.
  writeFileSync(join(gateway.dir, 'main.st'), `${DECLARATIONS}Motor := M7;\n`);
  const page = await openPage(link, PHONE);
  // The page is told that the I/O is real, so that it asks as it would on a machine.
  await page.routeWebSocket(/live/, (socket) =>
    socket
      .connectToServer()
      .onMessage((text) => socket.send(String(text).replace('"simulated":true', '"simulated":false'))),
  );
  await page.reload();
  const panel = page.getByRole('complementary');
  await goTo(page, '#/io');
  await page.locator('[data-device="Y10"]').getByText('Y10').click();
  await untilText(panel.getByLabel('Value'), 'OFF');
  await panel.getByRole('link', { name: /line 3002.*Motor := SM400 AND Guard/ }).click();

  const line = page.locator('.st-line.target');
  await untilText(line, /<b>bold<\/b>.*Motor\s+OFF\s+SM400\s+ON\s+Guard\s+OFF/s);
  expect(await line.locator('.st-name.off').allInnerTexts()).toEqual(['Motor', 'Guard']);
  expect(await page.locator('.st-line').count()).toBeLessThan(60);

  await line.locator('.st-value', { hasText: 'Guard' }).click();
  await button(page, 'Force ON').click();
  await untilText(page.getByRole('dialog'), 'Force Guard to ON?');
  expect(await gateway.read('X1')).toEqual({ X1: 0 });
  await confirm(page, 'Force');
  await untilText(panel, 'X1 is forced on by');
  await button(page, 'Close').click();
  await untilText(line, /Motor\s+ON.*Guard\s+ON\s+forced/s);

  await gateway.write({ M1: 1 });
  await untilText(page.locator('.st-line.error'), 'D1 / D2');
  await line.locator('.st-value', { hasText: 'Motor' }).click();
  await untilText(panel, 'The CPU is in STOP (after an error, code 4100)');

  await request(gateway.dir, 'reload', {});
  await untilText(panel.getByRole('region', { name: 'Written by' }), /line 2\s+Motor := M7;/);
});
