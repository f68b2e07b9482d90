import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProjectFile } from '../../../gateway/project/load';
import { restartKeys } from '../../../gateway/surroundings/restart-keys';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { projectOf } from '../../support/virtual-gateway';

const cpus = (host: string, more = '') => `cpus: {self: 1, peers: {2: {url: "mc://${host}:5008"${more}}}}`;

test.each([
  ['127.0.0.1', '', 'Add servers.mc, with TCP'],
  ['127.0.0.1', 'servers: {mc: {transport: udp}}', 'Add servers.mc, with TCP'],
  ['192.0.2.2', 'servers: {mc: {}}', 'serves only this machine'],
  ['192.0.2.2', 'servers: {mc: {host: 0.0.0.0, allow: 192.0.2.3}}', 'Add 192.0.2.2 to servers.mc.allow'],
  ['192.0.2.2', 'servers: {mc: {host: 0.0.0.0, allow: 192.0.2.0/24}}', undefined],
  ['127.0.0.1', 'servers: {mc: {}}', undefined],
])('check of a peer at %s with "%s" says: %s', (host, servers, warning) => {
  const dir = mkdtempSync(join(tmpdir(), 'rungate-'));
  const diagnostics = new FileDiagnostics();
  writeFileSync(join(dir, 'rungate.yaml'), `format: 1\nprograms: [{name: A, st: ";"}]\n${cpus(host)}\n${servers}`);
  loadProjectFile(join(dir, 'rungate.yaml'), diagnostics, { checkOnly: true });
  rmSync(dir, { recursive: true });
  expect(diagnostics.sorted().map(({ message }) => message)).toEqual(warning ? [expect.stringContaining(warning)] : []);
});

test.each([
  ['', 'D0 := U3E1\\G2100;', []],
  ['', 'D0 := U3E1\\G3000;', ['cpus.peers.2.ranges']],
  [', ranges: G2048-G3000', 'D0 := U3E1\\G3000;', []],
])('with "%s", a reload to %s needs a restart for %j', (ranges, st, keys) => {
  const yaml = cpus('127.0.0.1', ranges);
  expect(restartKeys(structuredClone(projectOf(yaml)), projectOf(yaml, st))).toEqual(keys);
});
