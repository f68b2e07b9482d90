// Builds Debian packages from dist/, and prints the path of each. See docs/install.md.
const { Argument, program } = require('commander');
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { version } = require('../package.json');
const { ROOT } = require('./commands');
const { ARCHITECTURES } = require('./debian/architectures');
const { programFiles, stage } = require('./debian/contents');

function build(architecture, files, { out, quick }) {
  const deb = path.resolve(out, `rungate_${version}_${architecture}.deb`);
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'rungate-package-'));
  try {
    const folder = path.join(scratch, 'root');
    stage(folder, architecture, files);
    fs.mkdirSync(out, { recursive: true });
    // The control part stays gzip, which `rungate provision` can read on any laptop.
    const compression = ['--no-uniform-compression', quick ? '-Znone' : '-Zxz'];
    const partial = `${deb}.${process.pid}.partial`;
    execFileSync('dpkg-deb', ['--root-owner-group', ...compression, '--build', folder, partial]);
    fs.renameSync(partial, deb);
    return deb;
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
}

const all = Object.keys(ARCHITECTURES);
program
  .name('npm run package --')
  .addArgument(new Argument('[architectures...]').choices(all).default(all))
  .option('--out <folder>', 'where the packages go', path.join(ROOT, 'packages'))
  .option('--quick', 'do not compress')
  .action((architectures, options) => {
    process.umask(0o022);
    try {
      const files = programFiles();
      for (const architecture of architectures) console.log(build(architecture, files, options));
    } catch (error) {
      const hint = error.path === 'dpkg-deb' ? 'dpkg-deb is missing; it comes with dpkg' : error.message;
      program.error(`Cannot build the package: ${hint}`);
    }
  })
  .parse();
