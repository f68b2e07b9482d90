import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { CommandDefinition } from '../../../gateway/cli/command';
import { command as check } from '../../../gateway/cli/commands/check';
import { command as instructions } from '../../../gateway/cli/commands/instructions';
import { command as runTests } from '../../../gateway/cli/commands/test';
import { cleanUp, Rungate, rungate, temporaryProject } from '../../support/gateway';

afterEach(cleanUp);

const FILES = {
  'rungate.yaml': 'format: 1\ncpu: {scan: 10ms, on_error: continue}\nprograms: [main.st]\n',
  'main.st': 'D0 := D0 + 1;\nD1 := 1 / D2;\n',
  'loose/uses.st': 'D0 := level;\n',
  'loose/labels.st': 'VAR_GLOBAL level : INT; END_VAR\n',
  'tests/line.scenario.yaml': `project: ..
cases:
  - name: counts
    steps: [{wait: 50ms}, {expect: {D0: 5}}]
  - name: counts faster
    cpu: {scan: 5ms}
    steps: [{wait: 50ms}, {expect: {D0: 10}}]
  - name: broken
    st: D0 := nope;
    steps: [{expect: {D0: 0}}]
  - name: "wrong <&\\e>"
    steps: [{scan: 2}, {expect: {D0: 3}}]
`,
};

/** Runs a command in this process, with paths in a fresh copy of the project; a process for each would be slow. */
async function inProject(command: CommandDefinition<object>, paths: string[], options = {}) {
  const dir = temporaryProject(FILES);
  let output = '';
  const spies = [process.stdout, process.stderr].map((stream) =>
    jest.spyOn(stream, 'write').mockImplementation((text) => Boolean((output += text))),
  );
  try {
    const status = await command.run(
      paths.map((path) => join(dir, path)),
      options,
    );
    return { status, output: output.replaceAll(`${dir}/`, '') };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

describe('check', () => {
  test('takes a project, or files with their labels beside them', async () => {
    const clean = { status: 0, output: '0 errors, 0 warnings\n' };
    expect(await inProject(check, ['.'])).toEqual(clean);
    expect(await inProject(check, ['loose/uses.st', 'loose/labels.st'])).toEqual(clean);
  });

  test('shows the line with a caret', async () => {
    const { status, output } = await inProject(check, ['loose/uses.st']);
    expect(status).toBe(1);
    expect(output).toMatch(
      /^loose\/uses.st:1:7: error: .*\n {2}1 \| D0 := level;\n {4}\| {7}\^{5}\n1 error, 0 warnings\n$/,
    );
  });

  test('prints only JSON, and exits 2 when a file cannot be read', async () => {
    const { status, output } = await inProject(check, ['tests/line.scenario.yaml', 'gone.st'], { json: true });
    expect(status).toBe(2);
    expect(JSON.parse(output).diagnostics).toMatchObject([
      { file: 'tests/line.scenario.yaml', line: 9, column: 15, severity: 'error', code: 'unknown-label' },
      { file: 'gone.st', code: 'unreadable-file' },
    ]);
  });
});

describe('test', () => {
  test('runs every case under a folder, and reports in JSON and JUnit', async () => {
    const cwd = temporaryProject(FILES);
    const { status, stdout } = await rungate(['test', '.', '--json', '--junit', 'out/report.xml'], { cwd });
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: 2,
      failed: 2,
      skipped: 0,
      cases: [
        { name: 'counts', passed: true, message: '' },
        { name: 'counts faster', passed: true },
        { passed: false, message: expect.stringContaining('tests/line.scenario.yaml:9:15: error:') },
        { passed: false, message: expect.stringContaining('line.scenario.yaml:12:38: D0: expected 3, got 2 at 20ms') },
      ],
    });
    const report = readFileSync(join(cwd, 'out/report.xml'), 'utf8');
    expect(report).toContain(
      '<testsuites name="rungate on the virtual clock" tests="4" failures="2" errors="0" skipped="0" time="0.12">',
    );
    expect(report).toContain('<testcase name="wrong &#60;&#38;�&#62;"');
  });

  test.each([
    [['tests'], { only: ['COUNTS'] }, 0, '1 passed, 0 failed, 3 skipped'],
    [['tests'], { exclude: ['broken', 'wrong'] }, 0, '2 passed, 0 failed, 2 skipped'],
    [['tests'], { only: ['broken'], exclude: ['broken'] }, 1, 'no case ran'],
    [['loose'], {}, 1, 'there is no *.scenario.yaml'],
    [['rungate.yaml'], {}, 1, 'the key cases is missing'],
    [['tests', 'gone.scenario.yaml'], {}, 2, 'there is no such file'],
  ])('of %j with %j exits %d', async (paths, options, status, text) => {
    expect(await inProject(runTests, paths, options)).toEqual({ status, output: expect.stringContaining(text) });
  });

  test('refuses a name that no case has', async () => {
    const refusal = { status: 2, message: expect.stringContaining('Did you mean counts?') };
    await expect(inProject(runTests, ['tests'], { only: ['cuonts'] })).rejects.toMatchObject(refusal);
  });
});

test('instructions lists each list spelling once', async () => {
  const entries = JSON.parse((await inProject(instructions, [], { json: true })).output);
  const names = entries.map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['LD', 'OUT', 'MOV', 'MOVP', 'D+', 'LD>=', 'END']));
  expect(new Set(names).size).toBe(names.length);
  expect(entries.find(({ name }) => name === 'BMOVP')).toMatchObject({ pulse: true, st: ['BMOVP'], errors: [4101] });
});

test.each([[['chekc']], [['check', '--encoding', 'klingon']]])(
  'wrong usage %j exits 2 with no stack trace',
  async (args) => {
    const { status, stdout, stderr } = await rungate(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toMatch(/Usage:|error:/);
    expect(stderr).not.toMatch(/^\s+at /m);
  },
);

test('a reader that leaves changes nothing', async () => {
  const command = new Rungate(['instructions', '--json']);
  command.child.stdout.destroy();
  expect([await command.exited, command.stderr]).toEqual([0, '']);
});
