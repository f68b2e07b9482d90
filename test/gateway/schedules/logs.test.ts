import { appendFileSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { csvField } from '../../../gateway/common/csv';
import { createLog } from '../../../gateway/common/log';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../gateway/project/load';
import { DataLog } from '../../../gateway/schedules/data-log';
import { RotatingFiles } from '../../../gateway/schedules/rotating-files';
import { Trouble } from '../../../gateway/schedules/trouble';
import { cleanUp, temporaryProject } from '../../support/gateway';

afterEach(cleanUp);

test.each([
  [-5, '-5'],
  [-1.5e-9, '-1.5e-9'],
  [-Infinity, `"'-Infinity"`],
  ['', '""'],
  ['a,"b"\nc', '"a,""b""\nc"'],
  ['a;=1', `"a;'=1"`],
  ...['=1+1', '+1', '-5', '@A1', ' =1', '＝1', '007', 'TRUE', "'a"].map((text) => [text, `"'${text}"`]),
])('the field for %j', (value, expected) => expect(csvField(value)).toBe(expected));

test('files are bounded in size and count, and other files stay', async () => {
  const dir = temporaryProject({ 'notes.csv': '' });
  const rows = Array.from({ length: 50 }, (_, at) => `${at + 10}\r\n`);
  await new RotatingFiles(dir, 'a\r\n', { size: 46, files: 2 }).append(rows);
  expect(readdirSync(dir)).toEqual(['notes.csv', 'v1-000004.csv', 'v1-000005.csv']);
  expect(statSync(join(dir, 'v1-000005.csv')).size).toBe(46);
});

test('a restart goes on in the file, unless the columns changed or a row is torn', async () => {
  const dir = temporaryProject();
  const run = (header: string, row: string) =>
    new RotatingFiles(dir, `${header}\r\n`, { size: 99, files: 9 }).append([`${row}\r\n`]);
  await run('a', '1');
  await run('a', '2');
  await run('b', '3');
  appendFileSync(join(dir, 'v1-000002.csv'), '4');
  await run('b', '5');
  const texts = readdirSync(dir).map((name) => readFileSync(join(dir, name), 'utf8').slice(1));
  expect(texts).toEqual(['a\r\n1\r\n2\r\n', 'b\r\n3\r\n4', 'b\r\n5\r\n']);
});

test('rows wait for a disk that fails, up to a bound, and the loss is written down', async () => {
  const dir = temporaryProject({ logs: 'in the way' });
  const lines: string[] = [];
  const trouble = new Trouble(createLog((line) => lines.push(line), { json: true, colour: false }));
  const log = new DataLog({ name: 'a', devices: ['s'], size: 1e7, files: 2, timezone: 'Asia/Kolkata' }, dir, trouble);
  const add = (text: string) => log.add({ time: 0, values: [text], lost: 0 });
  for (let row = 0; row < 5; row++) {
    add('x'.repeat(600_000));
    await log.flush();
  }
  rmSync(join(dir, 'logs'));
  await log.flush();
  add('y');
  await log.flush();
  const rows = readFileSync(join(dir, 'logs/a/v1-000001.csv'), 'utf8').split('\r\n');
  expect(rows.slice(3)).toEqual(['1970-01-01T05:30:00.000+05:30,"y",3', '']);
  expect(lines).toEqual([expect.stringContaining('failed'), expect.stringContaining('works again')]);
});

test.each([
  ['schedules: [{cron: "61 * * * *", pulse: M0}]', 'cron fields'],
  ['schedules: [{cron: "0 0 30 2 *", pulse: M0}]', 'cron fields'],
  ['schedules: [{cron: daily, pulse: M0}]', 'cron fields'],
  ['timezone: Europe/Berln', 'Did you mean Europe/Berlin?'],
  ['schedules: [{cron: "* * * * *"}]', 'say what it does'],
  ['schedules: [{cron: "* * * * *", pulse: D0}]', 'not a single bit'],
  ['schedules: [{cron: "* * * * *", pulse: L0}]', 'latched'],
  ['schedules: [{cron: "* * * * *", pulse: X0}]', 'an input'],
  ['schedules: [{cron: "* * * * *", set: {D0: 99999}}]', 'D0'],
  ['logs: [{name: ../a, devices: D0, trigger: M0}]', 'a name of'],
  ['logs: [{name: a, devices: D0}]', 'either cron or trigger'],
  ['logs: [{name: a, devices: nothing, trigger: M0}]', 'nothing'],
  ['logs: [{name: a, devices: D100:string, trigger: M0}]', 'D100:string has no length of its own'],
  ['logs: [{name: a, devices: R0, trigger: M0}]', 'ZR'],
])('check refuses %s', (line, message) => {
  const dir = temporaryProject({
    'rungate.yaml': `format: 1\nprograms: [main.il]\n${line}`,
    'main.il': 'LD M0\nOUT M1',
  });
  const diagnostics = new FileDiagnostics();
  loadProject(dir, diagnostics, { checkOnly: true });
  expect(diagnostics.sorted()).toMatchObject([{ line: 3, message: expect.stringContaining(message) }]);
});
