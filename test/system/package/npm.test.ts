import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { ROOT } from '../../support/build';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { expectExampleToRun } from './installed';

afterEach(cleanUp);

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const lines = (text) => text.trim().split('\n');
const checkoutFiles = (...folders) =>
  lines(run(ROOT, 'git', 'ls-files', '--cached', '--others', '--exclude-standard', ...folders)).filter((file) =>
    fs.statSync(path.join(ROOT, file), { throwIfNoEntry: false })?.isFile(),
  );

async function installAndRun(source) {
  const folder = temporaryProject({ 'package.json': '{}' });
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  const home = path.join(folder, 'node_modules/rungate');
  const data = checkoutFiles('boards', 'docs', 'drivers', 'examples', 'gateway', 'runtime', 'systemd/first-boot.sh');
  const page = fs.readdirSync(path.join(ROOT, 'dist/page')).map((file) => `dist/page/${file}`);
  const shipped = [...data.filter((file) => !/\.ts$|^gateway\/web\/page\//.test(file)), ...page];
  expect(shipped.filter((file) => !fs.existsSync(path.join(home, file)))).toEqual([]);
  await expectExampleToRun([path.join(folder, 'node_modules/.bin/rungate')], home);
}

test('the packed package installs outside the checkout and runs the example', async () => {
  const folder = temporaryProject();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const tarball = path.join(folder, `rungate-${version}.tgz`);
  const files = lines(run(folder, 'tar', '-tf', tarball));
  expect(files.filter((file) => /\.ts$|\/\.rungate\/|^package\/(test|dist\/bench)\//.test(file))).toEqual([]);
  await installAndRun(tarball);
}, 300_000);

test('a git URL builds, installs and runs the example', async () => {
  const repository = temporaryProject(
    Object.fromEntries(checkoutFiles().map((file) => [file, fs.readFileSync(path.join(ROOT, file))])),
  );
  run(repository, 'git', 'init');
  run(repository, 'git', 'add', '.');
  run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'Test');
  await installAndRun(`git+${pathToFileURL(repository)}`);
}, 600_000);
