import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { rungate } from '../../support/gateway';
import {
  exampleFiles,
  expectConsoleErrors,
  goTo,
  openPage,
  PHONE,
  startMonitor,
  untilText,
  useChromium,
} from './browser';

useChromium();

const element = (page: Page, name: string) => page.getByRole('group', { name, exact: true });

test('pressing Start lights the rung of the bottling line', async () => {
  const files = exampleFiles('bottling');
  files['rungate.yaml'] = files['rungate.yaml'].replace('watchdog: 200ms', 'watchdog: 2s');
  const { gateway, link } = await startMonitor(files);
  await gateway.write({ StartButton: 0, StopCircuit: 0 });
  await gateway.until({ Running: 0 });
  await gateway.write({ StopCircuit: 1 });
  const line = files['panel.il'].split('\n').indexOf('OR    Running') + 1;
  const page = await openPage(link);
  const rung = `#/programs/panel?line=${line}`;
  await goTo(page, rung);
  const lamp = page.locator('.rung.target .symbol .body').last();
  const lampWire = page.locator('.rung.target svg > g').last().locator('.wire').first();
  const looks = () =>
    Promise.all([
      lamp.evaluate((shape) => getComputedStyle(shape).fill),
      lampWire.evaluate((wire) => parseFloat(getComputedStyle(wire).strokeWidth)),
    ]);
  await element(page, 'OUT RunLamp: coil off, power off').waitFor();
  const [darkFill, darkWidth] = await looks();

  await goTo(page, '#/io');
  await page.getByRole('button', { name: 'Press X0', exact: true }).click();
  await goTo(page, rung);
  await element(page, 'OUT RunLamp: coil on, power on').waitFor();
  await element(page, 'OR Running: conducts').waitFor();
  const [litFill, litWidth] = await looks();
  expect(litFill).not.toBe(darkFill);
  expect(litWidth).toBeGreaterThan(2 * darkWidth);

  await rungate(['force', '-C', gateway.dir, 'Y14=0']);
  await untilText(element(page, 'OUT RunLamp: coil off, power on'), 'Forced OFF');
  await page
    .locator('.rung.target')
    .getByRole('button', { name: /^RunLamp/ })
    .click();
  await page.getByText('GPIO25', { exact: true }).waitFor();

  await gateway.mode('stop');
  await element(page, 'OUT RunLamp: coil off, power unknown').waitFor();
});

test('only a string is shown in quotation marks', async () => {
  const { gateway, url } = await startMonitor({
    'rungate.yaml': 'format: 1\ncpu: {watchdog: 2s}\nprograms: [main.il]\n',
    'main.il': 'LD SM401\nEMOV D0 D2\nLD SM400\n$MOV "NaN" D10\n',
  });
  await gateway.write({ D1: 'H7FC0', D3: 'HFF80' });
  const page = await openPage(`${url}#/programs/main`);
  await untilText(page.locator('.ladder'), 'Infinity');
  expect(await page.locator('.ladder-value').allTextContents()).toEqual(['NaN', '-Infinity', '"NaN"']);
});

test('a program of 10,000 rungs keeps a small document, and is the one that runs', async () => {
  const list = (statement: string) =>
    Array.from(
      { length: 10_000 },
      (_, at) => `; ${statement} ${at}\nLD SM400\nOUT D${at >> 4}.${(at & 15).toString(16)}\n`,
    ).join('');
  const { gateway, url } = await startMonitor({
    'rungate.yaml': 'format: 1\ncpu: {scan: 20ms, watchdog: 2s}\nprograms: [main.il]\n',
    'main.il': list('<b>Rung</b>'),
  });
  writeFileSync(join(gateway.dir, 'main.il'), '; Edited\nLD SM401\nOUT M0\n');
  const page = await openPage(`${url}#/programs/main`);
  await page.getByLabel('Go to line').fill('15002');
  await page.keyboard.press('Enter');
  await untilText(page.locator('.rung.target'), '<b>Rung</b> 5000');

  await page.locator('.ladder-scroll').evaluate((scroller) => scroller.scrollTo(0, scroller.scrollHeight));
  await element(page, 'OUT D624.f: coil on, power on').waitFor();
  expect(await page.locator('.ladder *').count()).toBeLessThan(600);

  await goTo(page, '#/programs/main');
  await rungate(['reload', '-C', gateway.dir]);
  await element(page, 'OUT M0: coil off, power off').waitFor();
});

test('on a phone a wide rung opens at its coil, also after a request has failed', async () => {
  const { url } = await startMonitor({
    'rungate.yaml': 'format: 1\ncpu: {watchdog: 2s}\nprograms: [main.il]\n',
    'main.il': `LD SM400\n${'ANI M0\n'.repeat(8)}OUT Y10\n`,
  });
  const page = await openPage(url, PHONE);
  expectConsoleErrors(/net::ERR_/);
  await page.route('**/ladder', (route) => route.abort(), { times: 1 });
  await goTo(page, '#/programs/main');
  await untilText(page.locator('main'), 'Trying again');
  const coil = await element(page, 'OUT Y10: coil on, power on').boundingBox();
  expect(coil?.x).toBeGreaterThan(0);
  expect(coil && coil.x + coil.width).toBeLessThanOrEqual(PHONE.viewport.width);
});
