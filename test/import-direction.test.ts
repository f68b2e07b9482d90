import path from 'node:path';
import { ESLint } from 'eslint';
import config from '../eslint.config';

const eslint = new ESLint({ cwd: path.join(__dirname, '..'), overrideConfigFile: true, overrideConfig: config });

async function brokenRules(filePath, source) {
  const [{ messages }] = await eslint.lintText(source, { filePath });
  return messages.map((message) => message.ruleId);
}

const ORDER = 'rungate/import-order';
const importing = (from) => `import { thing } from '${from}';\nexport default thing;\n`;

test.each([
  ['runtime/scan/a.ts', '../../drivers/gpio/open'],
  ['runtime/a.ts', '../gateway/cli/main'],
  ['runtime/scan/a.ts', '../../boards/board'],
  ['drivers/gpio/a.ts', '../../gateway/cli/main'],
  ['drivers/gpio/a.ts', '../../boards/board'],
  ['boards/a.ts', '../drivers/gpio/open'],
  ['drivers/serial/a.ts', '../modbus/buses'],
  ['gateway/web/api/a.ts', '../../cli/command'],
  ['gateway/common/a.ts', '../interface/gateway'],
  ['gateway/project/sections/a.ts', '../../mqtt/topics'],
  ['gateway/web/page/a.ts', '../../live/taps'],
  ['gateway/mqtt/a.ts', '../web/server'],
  ['gateway/web/ladder/a.ts', '../programs/queries'],
  ['gateway/scenarios/trace/a.ts', '../reports/vcd'],
  ['gateway/unlisted/a.ts', '../common/log'],
  ['gateway/cli/a.ts', '../unlisted/a'],
  ['gateway/cli/a.ts', '../../test/support/build'],
])('%s may not import %s', async (file, from) => {
  expect(await brokenRules(file, importing(from))).toEqual([ORDER]);
});

test.each(['node:fs', 'koffi'])('runtime/ may not import %s', async (from) => {
  expect(await brokenRules('runtime/scan/a.ts', importing(from))).toEqual(['no-restricted-imports']);
});

test.each([
  ['gateway/cli/a.ts', '../../drivers/gpio/open'],
  ['gateway/cli/a.ts', '../../boards/board'],
  ['gateway/cli/a.ts', '../doctor/gpio'],
  ['gateway/common/a.ts', '../../drivers/errors'],
  ['gateway/web/page/watch/a.ts', '../live'],
  ['gateway/project/a.ts', './sections/links'],
  ['drivers/gpio/a.ts', '../errors'],
  ['drivers/gpio/a.ts', '../../runtime/settings'],
  ['drivers/gpio/a.ts', 'node:fs'],
  ['boards/a.ts', '../runtime/suggest'],
])('%s may import %s', async (file, from) => {
  expect(await brokenRules(file, importing(from))).toEqual([]);
});

test.each([
  "export * from '../drivers/a';",
  "export { thing } from '../drivers/a';",
  "export type Thing = import('../drivers/a').Thing;",
  "export const thing = import('../drivers/a.js');",
])('%s is no way round', async (source) => {
  expect(await brokenRules('runtime/a.ts', source)).toEqual([ORDER]);
});

test('nor is a require', async () => {
  expect(await brokenRules('runtime/a.ts', "require('../drivers/a');\n")).toEqual([
    '@typescript-eslint/no-require-imports',
  ]);
});
