import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/build';
import { cleanUp, temporaryProject } from '../support/gateway';

afterEach(cleanUp);

const FILES = {
  'main.js': "module.exports = require('./deep/middle');",
  'deep/middle.js': "exports.early = 1; exports.word = require('../word'); exports.cycle = require('./cycle');",
  'deep/cycle.js': "module.exports = require('./middle').early;",
  'word.js': "module.exports = 'text';",
  'throws.js': "require('./thrower');",
  'thrower.js': '\nthrow new Error();',
  'all.js': "module.exports = require('./word');",
};

/** The bytecode says `code` where the text says `text`, which shows which of them ran. */
const WRITE = `
  const { compileModule } = require('./gateway/code-cache/loader');
  const modules = Object.entries(${JSON.stringify(FILES)}).map(([name, text]) => {
    const code = compileModule(name, { text: text.replace('text', 'code') });
    code.runInThisContext();
    return [name, [Buffer.from(text), code.createCachedData()], code];
  });
  v8.setFlagsFromString('--no-liftoff');
  for (const [, parts, code] of modules) parts.push(code.createCachedData());
  require('./gateway/code-cache/file').writeCacheFile(new Map(modules));`;
const USE = "const loader = require('./gateway/code-cache/loader'); loader.useCodeCache();";

let dist;
const node = (script) => execFileSync(process.execPath, ['-e', script], { cwd: dist, encoding: 'utf8' }).trim();
const word = (before = '') => node(`${USE} ${before} console.log(require('./main').word)`);

beforeEach(() => {
  dist = temporaryProject(FILES);
  fs.cpSync(join(ROOT, 'dist/gateway/code-cache'), join(dist, 'gateway/code-cache'), { recursive: true });
  node(WRITE);
});

test('modules run from bytecode, with cycles, the lines of errors, and one instance of each', () => {
  const seen = node(`${USE}
    const main = require('./main');
    const lines = [1, 2].map(() => { try { require('./throws'); } catch ({ stack }) { return /thrower.js:(\\d+)/.exec(stack)[1]; } });
    console.log(JSON.stringify([main, main === require('./deep/middle'), lines]));`);
  expect(JSON.parse(seen)).toEqual([{ early: 1, word: 'code', cycle: 1 }, true, ['2', '2']]);
  expect(node(`${USE} import('./all.js').then((all) => console.log(all.default))`)).toBe('code');
});

test('the second copy is taken once the flags have changed', () => {
  expect(word("v8.setFlagsFromString('--no-liftoff');")).toBe('code');
});

test('an edit that keeps the length is seen', () => {
  fs.writeFileSync(join(dist, 'word.js'), FILES['word.js'].replace('text', 'edit'));
  expect(word()).toBe('edit');
});

test('the text runs when the bytecode is refused, of another Node, cut short or missing', () => {
  const file = join(dist, 'code-cache.bin');
  const whole = fs.readFileSync(file, 'latin1');
  expect(word("require('node:v8').setFlagsFromString('--no-opt');")).toBe('text');
  for (const spoilt of [whole.replace(process.arch, process.arch.toUpperCase()), whole.slice(0, 600), '']) {
    fs.writeFileSync(file, spoilt, 'latin1');
    expect(word()).toBe('text');
  }
  fs.rmSync(file);
  expect(word()).toBe('text');
});
