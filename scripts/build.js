// usage: node scripts/build.js [--no-check]
// Compiles what has changed into dist/. An install leaves out the type check, which is most of the time.
const fs = require('node:fs');
const path = require('node:path');
const { bin } = require('../package.json');
const { include } = require('../tsconfig.json');
const { ROOT, step } = require('./commands');

const DIST = path.join(ROOT, 'dist');
const STAMP = path.join(DIST, '.built');
const PROGRAMS = Object.values(bin).map((name) => path.join(ROOT, name));

function isUpToDate() {
  if (![STAMP, ...PROGRAMS].every((file) => fs.existsSync(file))) return false;
  const within = (folder) => fs.readdirSync(folder, { recursive: true }).map((file) => path.join(folder, file));
  const folders = [...include, 'scripts'].map((name) => path.join(ROOT, name));
  const settings = ['package.json', 'package-lock.json', 'tsconfig.json'].map((name) => path.join(ROOT, name));
  const built = fs.statSync(STAMP).mtimeMs;
  return [...settings, ...folders, ...folders.flatMap(within)].every((file) => fs.statSync(file).mtimeMs < built);
}

function build(isChecked) {
  const began = new Date();
  fs.rmSync(STAMP, { force: true });
  const tsc = require.resolve('typescript/bin/tsc');
  step(process.execPath, [tsc, ...(isChecked ? [] : ['--noCheck'])]);
  if (isChecked) step(process.execPath, [tsc, '--project', 'gateway/web/page']);

  // tsc leaves the output of a deleted source behind, and `npm pack` would ship it.
  for (const file of fs.readdirSync(DIST, { recursive: true })) {
    const orphan = file.endsWith('.js') && !fs.existsSync(path.join(ROOT, file.replace(/js$/, 'ts')));
    if (orphan) fs.rmSync(path.join(DIST, file), { force: true });
  }

  require('./build-page');

  const { schemaFiles } = require('../dist/gateway/authoring/schemas');
  for (const [name, text] of Object.entries(schemaFiles())) {
    fs.mkdirSync(path.dirname(path.join(DIST, name)), { recursive: true });
    fs.writeFileSync(path.join(DIST, name), text);
  }
  step(process.execPath, ['dist/gateway/code-cache/write.js']);
  for (const file of PROGRAMS) fs.chmodSync(file, 0o755);

  if (!isChecked) return;
  fs.writeFileSync(STAMP, '');
  fs.utimesSync(STAMP, began, began);
}

if (!isUpToDate()) build(!process.argv.includes('--no-check'));
