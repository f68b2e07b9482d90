import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { MAIN } from '../../support/build';
import { startGateway } from '../../support/gateway';
import {
  confirm,
  exampleFiles,
  expectConsoleErrors,
  goTo,
  openPage,
  PHONE,
  startMonitor,
  untilLink,
  untilText,
  useChromium,
} from './browser';

useChromium();

const MARKUP = '<img src=x onerror=alert(1)><b>bold</b>';
const STARTER = {
  'rungate.yaml': `
format: 1
name: starter
cpu: {scan: 10ms, watchdog: 2000ms}
programs: [{file: main.st}]
comments: [comments.csv]
gpio:
  pins:
    X0: {line: GPIO17}
    Y10: {line: GPIO27}
    Y11: {line: GPIO22}
`,
  'main.st': `Y10 := X0 OR Y10;
F3 := M0;
UMSG(M0, "<b>jam</b>");
IF M1 THEN
  D0 := D1 / D2; (* ${MARKUP} *)
END_IF;
`,
  'comments.csv': `Device Name,Comment\nX0,Start\nY10,Motor\nY11,${MARKUP}\nF3,${MARKUP}\n`,
};

const row = (page: Page, device: string) => page.locator(`[data-device="${device}"]`);
const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

test('an operator restarts the bottling line from a phone, and holds an input against the plant', async () => {
  const files = exampleFiles('bottling');
  files['rungate.yaml'] = files['rungate.yaml'].replace('watchdog: 200ms', 'watchdog: 2000ms');
  const { gateway, link } = await startMonitor(files);
  const page = await openPage(link, PHONE);
  expect(page.url()).not.toContain('token');
  await untilText(page.getByRole('region', { name: 'Values' }), /Temperature\D[^]*?\b[78]\d\d\b/);

  await page.getByRole('link', { name: 'I/O', exact: true }).tap();
  await untilText(row(page, 'Y14'), /^ON/);
  await page.getByRole('switch', { name: 'Hold X1' }).tap();
  await untilText(row(page, 'Y14'), /^OFF/);
  await button(page, 'Give X1 back to the plant').tap();
  await untilText(row(page, 'X1'), /^ON/);
  await button(page, 'Press X0').tap();
  await untilText(row(page, 'Y14'), /^ON/);
  await gateway.untilLogged(/X0 given back to the plant/);
  expect(await gateway.read('Running', 'X0')).toEqual({ Running: 1, X0: 0 });
  expect(await page.locator('main').evaluate((main) => main.scrollWidth - main.clientWidth)).toBe(0);

  async function setLevel(value: string) {
    await button(page, 'Set U2\\G12').tap();
    await page.getByRole('dialog').getByLabel('Value').fill(value);
    await confirm(page, 'Set');
  }
  await page.getByRole('link', { name: /^tank/ }).tap();
  expectConsoleErrors(/status of 409/);
  await setLevel('70000');
  await untilText(page.getByRole('status'), 'not 70000');
  await setLevel('2000');
  await gateway.until({ Level: 50 });
  await button(page, 'Give all back').tap();
  await gateway.untilLogged(/G12 given back to the plant/);

  await goTo(page, '#/io');
  await button(page, 'Press X1').tap();
  await gateway.untilLogged(/pressed X1/);
  await page.close();
  await gateway.untilLogged(/pressed X1[^]*X1 given back to the plant/);
  expect(await gateway.read('Running', 'X1')).toEqual({ Running: 0, X1: 1 });
});

test('a visitor is refused; an operator forces, stops and resets; and markup stays text', async () => {
  const { gateway, url, link } = await startMonitor(STARTER);
  const page = await openPage(`${url}#/io`);
  await untilText(row(page, 'Y11'), MARKUP);

  expectConsoleErrors(/status of 401/);
  await button(page, 'Press X0').click();
  const dialog = page.getByRole('dialog', { name: 'Log in' });
  await dialog.getByLabel('Name').fill('ann');
  await dialog.getByLabel('Password').fill('never was set');
  await confirm(page, 'Log in');
  await untilText(dialog.getByRole('alert'), /wrong/i);
  const post = () =>
    page.evaluate(async () => {
      const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"values":{"Y11":1}}' };
      return (await fetch('/api/v1/force', init)).status;
    });
  expect(await post()).toBe(401);
  expect(await gateway.read('X0', 'Y10', 'Y11')).toEqual({ X0: 0, Y10: 0, Y11: 0 });

  await page.goto(link);
  await page.getByRole('button', { name: /^Log out/ }).waitFor();
  await untilLink(page, 'live');
  expect(await post()).toBe(200);
  const forces = page.getByRole('region', { name: 'Forces' });
  await untilText(forces, /1 point forced\s+Y11 ON/);
  await button(page, 'Show the list').click();
  await untilText(forces, MARKUP);

  await gateway.write({ M0: 1 });
  await untilText(page.getByRole('region', { name: 'Annunciators' }), `F3 ${MARKUP}`);
  await untilText(page.getByRole('region', { name: 'Annunciators' }), '<b>jam</b>');
  await page.getByRole('combobox').first().fill('onerror');
  await untilText(page.getByRole('option').first(), MARKUP);
  expect(await page.locator('b, img[src=x]').count()).toBe(0);
  await page.keyboard.press('Escape');

  await button(page, 'Release Y11').click();
  await confirm(page, 'Release');
  await forces.waitFor({ state: 'detached' });
  await gateway.until({ Y11: 0 });

  const cpu = page.getByRole('region', { name: 'CPU' });
  await button(page, 'Stop').click();
  await confirm(page, 'Cancel');
  expect((await gateway.status()).mode).toBe('run');
  await button(page, 'Stop').click();
  await confirm(page, 'Stop');
  await untilText(cpu, 'Stopped on request');
  await gateway.mode('run');

  await gateway.write({ M1: 1 });
  await untilText(cpu, /^ERROR[^]*4100[^]*main\.st:5\s+D0 := D1 \/ D2; \(\* <img/);
  expect(await cpu.getByRole('link').getAttribute('href')).toMatch(/^#\/programs\/main\?line=5$/i);
  await untilText(page.getByRole('region', { name: 'Error history' }), '4100');
  await button(page, 'Reset').click();
  await confirm(page, 'Reset');
  await untilText(cpu, /^RUN/);
});

test('a sleep, a frozen gateway and a killed one all show, and the page comes back by itself', async () => {
  const { gateway, url, link } = await startMonitor(STARTER);
  const page = await openPage(link);
  expectConsoleErrors(/net::ERR_|WebSocket/);
  await goTo(page, '#/io');
  await button(page, 'Press X0').click();
  await untilText(row(page, 'Y10'), /^ON/);

  async function untilLost() {
    await untilText(page.getByRole('alert'), 'Connection lost');
    expect(await page.title()).toBe('NO DATA · starter');
    expect(await page.locator('.stale[inert] main').count()).toBe(1);
  }

  // On waking, the clock has jumped and the socket still looks open.
  const onWaking = await page.evaluate(`new Promise((resolve) => {
    const app = document.querySelector('.app');
    new MutationObserver(() => resolve(app.dataset.link)).observe(app, { attributes: true });
    const { now } = Date;
    Date.now = () => now() + 3_600_000;
  })`);
  expect(onWaking).toBe('lost');
  await untilLink(page, 'live');

  gateway.child.kill('SIGSTOP');
  await untilLost();
  await gateway.stop('SIGKILL');

  const file = join(gateway.dir, 'rungate.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace('port: 0', `port: ${new URL(url).port}`));
  writeFileSync(join(gateway.dir, 'comments.csv'), 'Device Name,Comment\nY10,New motor\n');
  const second = await startGateway(gateway.dir, { sim: true });
  await untilLink(page, 'live');
  expect(await row(page, 'Y10').innerText()).toMatch(/^OFF/);
  await untilText(row(page, 'Y10'), 'New motor');
  await untilText(page.getByRole('status'), 'Your login has ended');
  await button(page, 'Log in').waitFor();

  await second.stop('SIGKILL');
  await untilLost();
});

test('where viewing needs a login, nothing of the controller shows before it or after a logout', async () => {
  const { gateway, url } = await startMonitor(STARTER, { behind_proxy: true });
  execFileSync(process.execPath, [MAIN, 'passwd', 'ann', '-C', gateway.dir], {
    input: 'a long password\n',
    stdio: 'pipe',
    env: { ...process.env, STATE_DIRECTORY: '' },
  });
  const page = await openPage(`${url}#/io`, PHONE, 'needs-login');
  expect(await page.locator('body').innerText()).not.toContain('starter');
  await page.getByLabel('Name').fill('ann');
  await page.getByLabel('Password').fill('a long password');
  await page.keyboard.press('Enter');
  await untilText(row(page, 'Y10'), 'Motor');

  await button(page, 'Log out ann').tap();
  await confirm(page, 'Log out');
  await untilLink(page, 'needs-login');
  expect(await page.locator('body').innerText()).not.toMatch(/Motor|starter|has ended/);
  expect(await page.title()).toBe('rungate');
});
