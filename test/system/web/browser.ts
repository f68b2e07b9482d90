// A real gateway and Debian's Chromium. Call `useChromium()` once at the top of a test file.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type BrowserContextOptions, type Locator, type Page } from 'playwright-core';
import { parseDocument } from 'yaml';
import { ROOT } from '../../support/build';
import { cleanUp, startGateway, waitFor } from '../../support/gateway';

const FLAGS = ['--disable-gpu', '--disable-quic'];
const PATIENCE_MS = 30_000;
export const DESKTOP = { viewport: { width: 1360, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

let browser: Browser;
let problems: string[] = [];
let excuses: RegExp[] = [];

/** Also fails each test in which a page threw, logged an error or asked another origin for anything. */
export function useChromium() {
  beforeAll(async () => {
    const executablePath = process.env.PATH?.split(delimiter)
      .map((dir) => join(dir, 'chromium'))
      .find(existsSync);
    if (!executablePath) throw new Error('chromium is not on the PATH; npm run test:system installs it');
    browser = await chromium.launch({ executablePath, args: FLAGS });
  });
  afterEach(async () => {
    const unexcused = problems.filter((problem) => !excuses.some((excuse) => excuse.test(problem)));
    await Promise.all(browser.contexts().map((context) => context.close()));
    await cleanUp();
    [problems, excuses] = [[], []];
    expect(unexcused).toEqual([]);
  });
  afterAll(() => browser.close());
}

/** Chromium logs each refused or failed request as an error. A test that causes one says so. */
export function expectConsoleErrors(pattern: RegExp) {
  excuses.push(pattern);
}

export function exampleFiles(name: string) {
  const dir = join(ROOT, 'examples', name);
  const files = readdirSync(dir, { withFileTypes: true }).filter((entry) => entry.isFile());
  return Object.fromEntries(files.map((file) => [file.name, readFileSync(join(dir, file.name), 'utf8')]));
}

/** Simulates a project of these files, with the monitor added on a free port. `link` logs in, once. */
export async function startMonitor(files: Record<string, string | Uint8Array>, web: object = {}) {
  const project = parseDocument(String(files['rungate.yaml']));
  project.setIn(['servers', 'web'], { port: 0, ...web });
  const gateway = await startGateway({ ...files, 'rungate.yaml': String(project) }, { sim: true });
  const [link, url] = (await waitFor(() => /(http\S+\/)#\/login\S+(?=\n)/.exec(gateway.stdout))) as string[];
  return { gateway, url, link };
}

/** Opens an address in a browser with no cookies or storage, and waits until its values are live. */
export async function openPage(address: string, options: BrowserContextOptions = DESKTOP, state = 'live') {
  const page = await browser.newPage(options);
  const { host } = new URL(address);
  const checkHost = (url: string) => {
    if (new URL(url.replace(/^blob:/, '')).host !== host) problems.push(`A request to ${url}`);
  };
  page.setDefaultTimeout(PATIENCE_MS);
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.stack ?? error.message));
  page.on('request', (request) => checkHost(request.url()));
  page.on('websocket', (socket) => checkHost(socket.url()));
  await page.goto(address);
  await untilLink(page, state);
  return page;
}

/** `state` is live, lost, stalled or needs-login. */
export const untilLink = (page: Page, state: string) => page.locator(`[data-link="${state}"]`).waitFor();

/** Goes to a route, such as `#/io`, keeping the login. */
export const goTo = (page: Page, route: string) => page.goto(new URL(route, page.url()).href);

/** Waits until the element shows this text. */
export async function untilText(locator: Locator, wanted: string | RegExp) {
  let seen = '';
  await waitFor(
    async () => {
      seen = (await locator.allInnerTexts()).join('\n');
      return typeof wanted === 'string' ? seen.includes(wanted) : wanted.test(seen);
    },
    () => `${wanted} in ${locator}, which shows: ${seen}`,
  );
}

/** Agrees to the question that is open. */
export const confirm = (page: Page, action: string) =>
  page.getByRole('dialog').getByRole('button', { name: action, exact: true }).click();
