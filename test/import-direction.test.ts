import path from 'node:path';
import { ESLint } from 'eslint';
import config from '../eslint.config';

const eslint = new ESLint({ cwd: path.join(__dirname, '..'), overrideConfigFile: true, overrideConfig: config });

async function brokenRules(filePath, source) {
  const [{ messages }] = await eslint.lintText(source, { filePath });
  return messages.map((message) => message.ruleId);
}

const importing = (from) => `import { thing } from '${from}';\nexport default thing;\n`;

test.each([
  ['runtime/scan/a.ts', '../../drivers/gpio/open'],
  ['runtime/a.ts', '../gateway/cli/main'],
  ['runtime/scan/a.ts', '../../boards/board'],
  ['runtime/scan/a.ts', 'node:fs'],
  ['runtime/scan/a.ts', 'koffi'],
  ['drivers/gpio/a.ts', '../../gateway/cli/main'],
  ['drivers/gpio/a.ts', '../../boards/board'],
  ['boards/a.ts', '../drivers/gpio/open'],
  ['drivers/serial/a.ts', '../modbus/buses'],
  ['gateway/web/api/a.ts', '../../cli/command'],
  ['gateway/common/a.ts', '../live/gateway'],
])('%s may not import %s', async (file, from) => {
  expect(await brokenRules(file, importing(from))).toEqual(['no-restricted-imports']);
});

test.each([
  ['gateway/cli/a.ts', '../../drivers/gpio/open'],
  ['gateway/cli/a.ts', '../../boards/board'],
  ['gateway/cli/a.ts', '../doctor/gpio'],
  ['gateway/common/a.ts', '../../drivers/errors'],
  ['drivers/gpio/a.ts', '../../runtime/settings'],
  ['drivers/gpio/a.ts', 'node:fs'],
  ['boards/a.ts', '../runtime/suggest'],
])('%s may import %s', async (file, from) => {
  expect(await brokenRules(file, importing(from))).toEqual([]);
});

test('a re-export or a require is no way round', async () => {
  expect(await brokenRules('runtime/a.ts', "export * from '../drivers/a';\n")).toEqual(['no-restricted-imports']);
  expect(await brokenRules('runtime/a.ts', "require('../drivers/a');\n")).toEqual([
    '@typescript-eslint/no-require-imports',
  ]);
});
