import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, rungate, temporaryProject } from '../../support/gateway';

afterAll(cleanUp);

const scenario = (start, more = '') =>
  `project: .\ncases:\n  - {${more} steps: [{ set: { X0: ${start} } }, { scan: 1 }, { expect: { Y0: ${start} } }] }\n`;
const project = () =>
  temporaryProject({
    'rungate.yaml': 'format: 1\nname: seal\nprograms: [{ file: main.il }]\n',
    'main.il': 'LD X0\nOR Y0\nANI X1\nOUT Y0\n',
    'on.scenario.yaml': scenario(1),
    'off.scenario.yaml': scenario(0, ' cpu: { scan: 2ms },'),
  });

test('the text and the page list what no file exercised', async () => {
  const dir = project();
  const { stdout, status } = await rungate(['test', '--coverage', '--html', join(dir, 'report.html'), dir]);
  const gap = 'the parallel branch OR Y0 never carried the power';
  expect(stdout).toContain(`${join(dir, 'main.il')}:2:1: ${gap}\ncoverage: 4 of 5 exercised (80%)`);
  expect(readFileSync(join(dir, 'report.html'), 'utf8')).toContain(gap);
  expect(status).toBe(0);
});

test('JSON has the figures and the gaps', async () => {
  const { stdout } = await rungate(['test', '--coverage', '--json', join(project(), 'on.scenario.yaml')]);
  const gaps = [
    { line: 2, kind: 'parallel-branch' },
    { line: 4, kind: 'output-off' },
  ];
  expect(JSON.parse(stdout).coverage).toMatchObject({ exercised: 3, total: 5, percent: 60, files: [{ gaps }] });
});

test('it is refused with --live', async () => {
  const { stderr, status } = await rungate(['test', '--coverage', '--yes', '--live', project()]);
  expect(stderr).toContain('--coverage cannot go with --live');
  expect(status).toBe(2);
});

test('a gap in a ladder export is named by its row', async () => {
  const rows = [
    ['main'],
    ['PLC Information:', 'QCPU (Q mode) Q03UDE'],
    ['Step No.', 'Line Statement', 'Instruction', 'I/O(Device)', 'Blank', 'PI Statement', 'Note'],
    ['0', 'Seal in'],
    ['9', '', 'LD', 'X0'],
    ['10', '', 'OR', 'Y0'],
    ['11', '', 'OUT', 'Y0'],
    ['12', '', 'LD', 'X1'],
    ['13', '', 'MOV', 'K5'],
    ['', '', '', 'D0'],
    ['15', '', 'END'],
  ];
  const table = rows.map((row) => `${row.map((cell) => `"${cell}"`).join('\t')}\r\n`).join('');
  const dir = temporaryProject({
    'rungate.yaml': 'format: 1\nprograms: [main.csv]\n',
    'main.csv': Buffer.from(`\ufeff${table}`, 'utf16le'),
    'on.scenario.yaml': scenario(1),
  });
  const { stdout } = await rungate(['test', '--coverage', '--json', dir]);
  expect(JSON.parse(stdout).coverage).toMatchObject({
    exercised: 5,
    total: 8,
    files: [{ file: join(dir, 'main.csv') }],
  });
  expect(JSON.parse(stdout).coverage.files[0].gaps).toMatchObject([
    { line: 6, message: 'the parallel branch OR Y0 never carried the power' },
    { line: 7, message: 'OUT Y0 was never off' },
    { line: 9, message: 'MOV K5 D0 was never energised' },
  ]);
});
