// usage: node scripts/build-page.js
// Bundles the monitor into dist/page/, with the licences of the libraries that went into it.
const { buildSync } = require('esbuild');
const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./commands');

const SOURCE = path.join(ROOT, 'gateway/web/page');
const OUT = path.join(ROOT, 'dist/page');

function licences(inputs) {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notice = (folder) => {
    const read = (name) => fs.readFileSync(path.join(ROOT, folder, name), 'utf8');
    const { name, version } = JSON.parse(read('package.json'));
    return `${name} ${version}\n\n${read('LICENSE')}`;
  };
  return [...new Set(folders)].sort().map(notice).join('\n\n');
}

const { metafile } = buildSync({
  absWorkingDir: ROOT,
  entryPoints: { app: path.join(SOURCE, 'main.tsx') },
  outdir: OUT,
  bundle: true,
  minify: true,
  metafile: true,
  target: ['es2022', 'chrome111', 'firefox113', 'safari16.2'],
  banner: { js: '/*! The licences of bundled libraries are in licenses.txt. */' },
});
for (const name of ['index.html', 'icon.svg']) fs.copyFileSync(path.join(SOURCE, name), path.join(OUT, name));
fs.writeFileSync(path.join(OUT, 'licenses.txt'), licences(Object.keys(metafile.inputs)));
