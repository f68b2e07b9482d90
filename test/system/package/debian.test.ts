// The real package, dpkg and first-boot script in a scratch root. Where systemd must seem to run, systemctl is a mock.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { BOOT_PARTITION, IMAGER_CLOUD_INIT, IMAGER_FIRST_RUN } from '../../support/boot-partition';
import { MAIN } from '../../support/build';
import { debianPackage } from '../../support/debian-package';
import { cleanUp, rungate, startGateway, temporaryProject } from '../../support/gateway';

const PROJECT = {
  'rungate.yaml': 'format: 1\nname: press\nboard: sim\ncpu: { watchdog: 2s }\nprograms: [{ file: main.st }]\n',
  'main.st': 'M1 := M0;\n',
  'notes/$(touch x) "ü": a?.txt': 'a name that FAT cannot hold',
};
const DEPENDENCIES = ['libc6', 'libgcc-s1', 'libstdc++6', 'systemd'].map(
  (name) =>
    `Package: ${name}\nStatus: install ok installed\nVersion: 99\nArchitecture: all\nMaintainer: -\nDescription: -\n`,
);
const ENABLED = 'etc/systemd/system/multi-user.target.wants/rungate.service';
const MOCK_SYSTEMCTL = `#!/bin/sh
[ "$1" = is-active ] && exec test -e "$DPKG_ROOT/active"
[ "$1" = daemon-reload ] || echo "$1" >>"$DPKG_ROOT/calls"
`;

let deb;
beforeAll(() => {
  deb = debianPackage();
}, 300_000);
afterEach(cleanUp);

class Machine {
  readonly root = temporaryProject({ 'var/lib/dpkg/status': DEPENDENCIES.join('\n'), 'etc/passwd': '' });

  path = (name) => join(this.root, name);
  has = (name) => fs.lstatSync(this.path(name), { throwIfNoEntry: false }) !== undefined;
  read = (name) => fs.readFileSync(this.path(name), 'utf8');

  write(name, text) {
    fs.mkdirSync(join(this.path(name), '..'), { recursive: true });
    fs.writeFileSync(this.path(name), text, { mode: 0o755 });
  }

  /** Someone who is not root becomes root of a user namespace. */
  run(...words) {
    const [command, ...args] = process.getuid() === 0 ? words : ['unshare', '--map-root-user', ...words];
    const PATH = `${this.path('mocks')}:${process.env.PATH}:/usr/sbin:/sbin`;
    const env = { ...process.env, DPKG_ROOT: this.root, PATH };
    return execFileSync(command, args, { env, encoding: 'utf8', stdio: 'pipe' });
  }

  dpkg(...args) {
    return this.run('dpkg', `--root=${this.root}`, '--force-script-chrootless', '--force-unsafe-io', ...args);
  }
}

async function provisionedCard(files) {
  const boot = join(temporaryProject(), "a card's $HOME");
  fs.renameSync(temporaryProject(files), boot);
  const result = await rungate(['provision', boot, '--project', temporaryProject(PROJECT), '--deb', deb]);
  expect(result).toMatchObject({ status: 0, stderr: '' });
  return { boot, read: (name) => fs.readFileSync(join(boot, name), 'utf8') };
}

test.each([
  ['cloud-init', IMAGER_CLOUD_INIT, 'rungate/first-boot.sh'],
  ['firstrun.sh', IMAGER_FIRST_RUN, 'firstrun.sh'],
])('beside %s, the first boot installs, enables, cleans up and logs', async (_, files, script) => {
  const { boot, read } = await provisionedCard(files);
  const pi = new Machine();
  pi.write('etc/rungate/project/old.st', 'earlier');
  const output = pi.run(join(boot, script));

  expect(read('rungate-first-boot.log')).toMatch(/Setting up rungate[^]*Done/);
  expect(output.includes('Café settings')).toBe(script === 'firstrun.sh');
  expect(fs.readdirSync(boot).sort()).toEqual([...Object.keys(files), 'rungate-first-boot.log'].sort());
  expect(read('cmdline.txt')).toBe(files['cmdline.txt']);
  for (const [name, text] of Object.entries(PROJECT)) expect(pi.read(`etc/rungate/project/${name}`)).toBe(text);
  expect(fs.statSync(pi.path('etc/rungate/project')).mode & 0o777).toBe(0o755);
  expect(pi.read('etc/rungate/project.old/old.st')).toBe('earlier');
  expect(pi.read('etc/group')).toMatch(/^gpio:.*:rungate\ndialout:.*:rungate$/m);
  expect(pi.has(ENABLED)).toBe(true);
});

test('a damaged card installs nothing, says so, and boots as usual afterwards', async () => {
  const { boot, read } = await provisionedCard(BOOT_PARTITION);
  fs.truncateSync(join(boot, 'rungate/project.tar'), 1024);
  const pi = new Machine();
  pi.run(join(boot, 'rungate/first-boot.sh'));
  expect(read('rungate-first-boot.log')).toMatch(/project\.tar: FAILED[^]*Provision the card again/);
  expect(read('cmdline.txt')).toBe(BOOT_PARTITION['cmdline.txt']);
  expect([pi.has('usr'), pi.has(ENABLED)]).toEqual([false, false]);
});

test('upgrade, removal and purge keep the project and the state', () => {
  const pi = new Machine();
  // As on a Pi, whose package comes without a code cache.
  const cache = 'usr/lib/rungate/dist/code-cache.bin';
  pi.dpkg(`--path-exclude=/${cache}`, '--install', deb);
  expect([pi.has(ENABLED), pi.has(cache)]).toEqual([false, true]);
  pi.run('systemctl', `--root=${pi.root}`, 'enable', 'rungate');
  const kept = ['etc/rungate/project/main.st', 'var/lib/rungate/latches'];
  for (const name of kept) pi.write(name, name);
  for (const [args, installed, enabled] of [
    [['--install', deb], true, true],
    [['--remove', 'rungate'], false, true],
    [['--purge', 'rungate'], false, false],
  ] as const) {
    pi.dpkg(...args);
    expect([pi.has('usr/lib/rungate'), pi.has(ENABLED), ...kept.map(pi.read)]).toEqual([installed, enabled, ...kept]);
  }
});

test('an upgrade starts the service again only if its CPU was in RUN', async () => {
  const pi = new Machine();
  pi.write('run/systemd/system/.keep', '');
  pi.write('mocks/systemctl', MOCK_SYSTEMCTL);
  pi.write('mocks/rungate', `#!/bin/sh\nexec '${process.execPath}' '${MAIN}' "$@"\n`);
  const callsOf = (...args) => {
    pi.write('calls', '');
    pi.dpkg(...args);
    return pi.read('calls').match(/\w+/g) ?? [];
  };
  expect(callsOf('--install', deb)).toEqual([]);
  expect(callsOf('--install', deb)).toEqual(['stop']);

  for (const [name, text] of Object.entries(PROJECT)) pi.write(`etc/rungate/project/${name}`, text);
  const gateway = await startGateway(pi.path('etc/rungate/project'));
  pi.write('active', '');
  expect(callsOf('--install', deb)).toEqual(['stop', 'start']);
  await gateway.mode('stop');
  expect(callsOf('--install', deb)).toEqual(['stop']);
  expect(callsOf('--remove', 'rungate')).toEqual(['stop']);
}, 120_000);
