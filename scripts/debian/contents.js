// What a Debian package holds. The checkout and its node_modules are only read.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { packages } = require('../../package-lock.json');
const { version } = require('../../package.json');
const { ROOT } = require('../commands');
const { ARCHITECTURES } = require('./architectures');
const { download } = require('./download');

const HOME = 'usr/lib/rungate';
const SYSTEM_FILES = {
  'DEBIAN/postinst': 'debian/postinst',
  'DEBIAN/postrm': 'debian/postrm',
  'DEBIAN/prerm': 'debian/prerm',
  'usr/bin/rungate': 'debian/rungate',
  'usr/lib/systemd/system/rungate.service': 'rungate.service',
  'usr/lib/sysusers.d/rungate.conf': 'debian/sysusers.conf',
  'usr/lib/udev/rules.d/60-rungate.rules': '60-rungate.rules',
};
const NOT_NEEDED = /(^|\/)node_modules\/|\.([cm]?ts|map)$|musl/;

/** The files that npm would publish, so that `files` in package.json is the only list. */
function programFiles() {
  const listing = execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], { cwd: ROOT });
  return Object.values(JSON.parse(listing))[0].files.map((file) => file.path);
}

function filesIn(folder) {
  return fs.readdirSync(folder, { recursive: true }).filter((file) => fs.statSync(path.join(folder, file)).isFile());
}

/** Pairs of a place under node_modules and the folder that fills it. onoff needs a compiler, so it is left out. */
function libraries(cpu) {
  return Object.entries(packages).flatMap(([place, entry]) => {
    if (place === '' || entry.dev || entry.devOptional) return [];
    if (!entry.optional) return [[place, path.join(ROOT, place)]];
    const prebuilt = entry.os?.includes('linux') && entry.cpu?.includes(cpu);
    return prebuilt ? [[place, download({ ...entry, name: place.split('node_modules/').at(-1) })]] : [];
  });
}

/** The source of each file, by its path in the package. */
function contents(architecture, program) {
  const { cpu, node } = ARCHITECTURES[architecture];
  const files = new Map(Object.entries(SYSTEM_FILES).map(([to, from]) => [to, path.join(ROOT, 'systemd', from)]));
  for (const file of program) files.set(`${HOME}/${file}`, path.join(ROOT, file));
  // Only the Node that made it can use it. Where it is missing, postinst makes one.
  if (cpu !== process.arch || node.version !== process.versions.node) files.delete(`${HOME}/dist/code-cache.bin`);
  for (const [place, folder] of libraries(cpu)) {
    for (const file of filesIn(folder)) {
      const foreign = file.startsWith('prebuilds/') && !file.startsWith(`prebuilds/linux-${cpu}/`);
      if (!foreign && !NOT_NEEDED.test(file)) files.set(`${HOME}/${place}/${file}`, path.join(folder, file));
    }
  }
  const nodeFolder = download(node);
  files.set(`${HOME}/node`, path.join(nodeFolder, 'bin/node'));
  files.set('usr/share/doc/rungate/LICENSE.node', path.join(nodeFolder, 'LICENSE'));
  return files;
}

function control(architecture, bytes) {
  const { depends, node } = ARCHITECTURES[architecture];
  return `Package: rungate
Version: ${version.replace('-', '~')}
Architecture: ${architecture}
Maintainer: The rungate maintainers
Installed-Size: ${Math.ceil(bytes / 1024)}
Depends: ${[...depends, 'systemd'].join(', ')}
Section: electronics
Priority: optional
Description: MELSEC-Q/L compatible controller and I/O gateway
 Scans Structured Text and ladder programs against GPIO pins and Modbus
 modules, as a systemd service. It carries its own Node.js ${node.version}.
`;
}

/** Fills an empty folder for `dpkg-deb --build`. */
function stage(folder, architecture, program) {
  let bytes = 0;
  for (const [name, source] of contents(architecture, program)) {
    const target = path.join(folder, name);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    fs.copyFileSync(source, target);
    const { mode, size } = fs.statSync(source);
    fs.chmodSync(target, mode & 0o100 ? 0o755 : 0o644);
    bytes += size;
  }
  fs.writeFileSync(path.join(folder, 'DEBIAN/control'), control(architecture, bytes));
}

module.exports = { programFiles, stage };
