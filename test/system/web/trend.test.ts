import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { waitFor } from '../../support/gateway';
import { confirm, expectConsoleErrors, goTo, openPage, startMonitor, untilText, useChromium } from './browser';

useChromium();

const PROJECT = {
  'rungate.yaml': `
format: 1
cpu: {scan: 1ms, watchdog: 2000ms}
programs: [{file: main.st}]
gpio:
  pins:
    Y10: {line: GPIO27}
trace: {devices: [M1, D0], samples: 40}
`,
  // Writing 1 to M0 gives a pulse of one scan on M1.
  'main.st': `M1 := M0;
M0 := FALSE;
INC(M1, D0);
Y10 := FALSE;
SM801 := TRUE;
TRACE(M1);
`,
};

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const plot = (page: Page, name: string | RegExp) => page.getByRole('img', { name });

async function exported(page: Page) {
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Export CSV').click()]);
  const lines = readFileSync(await download.path(), 'utf8').trim();
  return lines.split('\r\n').map((line) => line.split(','));
}

/** How many columns of pixels are green in the upper half of a bit's lane. */
const raisedPixels = (page: Page, name: RegExp) =>
  plot(page, name)
    .locator('canvas')
    .evaluate((canvas: HTMLCanvasElement) => {
      const context = canvas.getContext('2d') as CanvasRenderingContext2D;
      const { data } = context.getImageData(0, canvas.height / 3, canvas.width, 1);
      return data.filter((red, at) => at % 4 === 0 && data[at + 1] > red + 50).length;
    });

test('a one-scan pulse fires a trigger, and shows in the plot, the CSV and the TRACE capture', async () => {
  const { gateway, url } = await startMonitor(PROJECT);
  const page = await openPage(`${url}#/trend?add=M1&add=D0&add=nothing`);
  await untilText(page.locator('main'), 'nothing is neither a device nor a label');
  await plot(page, 'M1: lowest 0, highest 0').waitFor();
  expect(await raisedPixels(page, /^M1/)).toBe(0);

  await button(page, 'Trigger').click();
  await page.getByLabel('Keep after').fill('100');
  await confirm(page, 'Arm');
  await untilText(page.locator('main'), 'waiting until M1 turns on');
  await gateway.write({ M0: 1 });
  await untilText(page.locator('.trend-state'), 'Triggered at');
  const [head, ...rows] = await exported(page);
  expect(head).toEqual(['"time"', '"ms"', '"scan"', '"M1"', '"D0"', '"nothing"', '"gap"']);
  const pulse = rows.findIndex((row) => row[3] === '1');
  const scan = Number(rows[pulse][2]);
  expect(rows[pulse].slice(1, 5)).toEqual(['0', String(scan), '1', '1']);
  expect(rows[pulse + 1].slice(2, 5)).toEqual([String(scan + 1), '0', '1']);

  await button(page, 'Go live').click();
  await page.getByLabel('Time in view').selectOption('10 min');
  await plot(page, 'M1: lowest 0, highest 1').waitFor();
  await waitFor(async () => (await raisedPixels(page, /^M1/)) > 0);
  await button(page, 'Previous change').click();
  await button(page, 'Previous change').click();
  await untilText(page.getByRole('status', { name: 'Cursor' }), `scan ${scan.toLocaleString('en-US')}`);
  await untilText(page.getByRole('group', { name: 'M1' }), 'ON');

  await button(page, 'Go live').click();
  await gateway.mode('stop');
  await untilText(page.locator('.trend-state'), 'Not sampling');
  await gateway.mode('run');
  await untilText(page.getByRole('group', { name: 'D0' }), /\b1\b/);
  await waitFor(async () => (await exported(page)).some((row) => row[6] === '"Not in RUN"'));

  await button(page, 'Open TRACE').click();
  await button(page, 'Open trace.json').click();
  await untilText(page.locator('.trend-state'), 'trace.json');
  await plot(page, 'M1: lowest 0, highest 1').waitFor();
  expect((await exported(page)).filter((row) => row[3] === '1')).toEqual([['', '0', '', '1', '1', '']]);
});

test('the watch list writes in any format, forces, keeps errors in their rows, and is remembered', async () => {
  const { gateway, link } = await startMonitor(PROJECT);
  const page = await openPage(link);
  const row = (name: string) => page.getByRole('listitem', { name, exact: true });
  const write = async (name: string, value: string) => {
    await row(name).getByRole('textbox').fill(value);
    await button(page, `Write ${name}`).click();
  };
  await goTo(page, '#/watch?add=Y10&add=D99999');
  await untilText(row('D99999'), 'beyond the last point');

  await page.getByLabel('Device or label to add').fill('D10');
  await page.getByLabel('Count').fill('2');
  await page.getByLabel('Format', { exact: true }).selectOption('hex');
  await button(page, 'Add').click();
  await write('D11', '3FC0');
  await untilText(row('D11'), 'H3FC0');
  expectConsoleErrors(/409/);
  await write('D10', '12345');
  await untilText(row('D10'), 'holds a whole number');
  expect(await gateway.read('D10', 'D11')).toEqual({ D10: 0, D11: 0x3fc0 });
  await page.getByLabel('Format of the 2 from D10').selectOption('real');
  await untilText(row('D10:real'), '1.5');

  await button(page, 'Force ON Y10').click();
  await untilText(row('Y10'), /ON\s+Forced/);
  expect(await gateway.read('Y10')).toEqual({ Y10: 1 });
  await page.reload();
  await row('D12:real').waitFor();
  await button(page, 'Release Y10').click();
  await untilText(row('Y10').locator('.watch-value'), /^OFF$/);
  expect(await gateway.read('Y10')).toEqual({ Y10: 0 });
});
