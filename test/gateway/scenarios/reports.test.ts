import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { readScenarioFile } from '../../../gateway/scenarios/file';
import { ReportFiles } from '../../../gateway/scenarios/reports/files';
import { VcdWriter } from '../../../gateway/scenarios/reports/vcd';
import { resultOf, type CaseResult } from '../../../gateway/scenarios/result';
import { runCase } from '../../../gateway/scenarios/run';
import { Wave } from '../../../gateway/scenarios/trace/wave';
import { VirtualRun } from '../../../gateway/scenarios/virtual-run';
import { cleanUp, temporaryProject } from '../../support/gateway';

afterEach(cleanUp);

function open(cases) {
  const dir = temporaryProject({ 'a.scenario.yaml': JSON.stringify({ cases }) });
  const diagnostics = new FileDiagnostics();
  return { dir, diagnostics, scenarios: readScenarioFile(join(dir, 'a.scenario.yaml'), diagnostics) };
}

async function reportsOf(...cases) {
  const { dir, diagnostics, scenarios } = open(cases);
  const paths = { vcd: join(dir, 'r.vcd'), html: join(dir, 'r.html'), junit: join(dir, 'r.xml') };
  const files = new ReportFiles(paths);
  const observing = files.open();
  const results: CaseResult[] = [];
  for (const each of scenarios) results.push(await runCase(each, diagnostics.fresh(), observing));
  results.push(resultOf(scenarios[0], 'skipped', 'it needs <wires>'));
  const sections = [{ title: 'More', summary: '<i>', columns: ['<i>'], rows: [['<i>']] }];
  files.write({ target: 'the <bench>', results, sections });
  const [vcd, html, junit] = Object.values(paths).map((path) => readFileSync(path, 'utf8'));
  return { vcd, html, junit, results };
}

/** `time:value` for each change of a signal. */
function changesOf(vcd: string, name: string) {
  const code = new RegExp(`\\$var \\w+ \\d+ (\\w+) ${name} `).exec(vcd)?.[1];
  let time = '';
  return vcd.split('\n').flatMap((line) => {
    if (line.startsWith('#')) time = line.slice(1);
    const [, bit, real] = new RegExp(`^(?:([01x])|r(\\S+) )${code}$`).exec(line) ?? [];
    return (bit ?? real) === undefined ? [] : `${time}:${bit ?? real}`;
  });
}

test('no report, or JUnit alone, attaches nothing to a case', () => {
  expect(new ReportFiles({}).open()).toEqual([]);
  expect(new ReportFiles({ junit: join(temporaryProject(), 'r.xml') }).open()).toEqual([]);
});

test('a report never takes the place of a scenario file, or of another report', () => {
  const { dir } = open([]);
  expect(() => new ReportFiles({ html: join(dir, 'a.scenario.yaml') })).toThrow('is no name for a report');
  expect(() => new ReportFiles({ html: join(dir, 'r'), vcd: join(dir, 'r') })).toThrow('cannot both be written');
  expect(() => new ReportFiles({ vcd: dir })).toThrow(`cannot write ${dir}`);
  expect(readFileSync(join(dir, 'a.scenario.yaml'), 'utf8')).toContain('cases');
});

test('an earlier report is kept until the run begins, even when another path is wrong', () => {
  const dir = temporaryProject({ r: 'earlier' });
  const path = join(dir, 'r');
  expect(() => new ReportFiles({ junit: path, vcd: join(path, 'r.vcd') })).toThrow('is not a folder');
  const files = new ReportFiles({ html: path });
  expect(readFileSync(path, 'utf8')).toBe('earlier');
  files.open();
  expect(readFileSync(path, 'utf8')).toBe('');
});

test('a trace has pulses between scans, words, reals and what trace: and always: name', async () => {
  const { vcd } = await reportsOf({
    list: 'LD SM400\nPWM K2 K5 Y0\nDEC D0\nEMOV E0.1 D2\nOUT M7',
    cpu: { scan: '10ms' },
    trace: ['D2:real', 'Y0'],
    always: ['M7'],
    steps: [{ pulses: { device: 'X0', count: 2, high: '300us', low: '5700us' } }, { expect: { D0: -2 } }],
  });
  expect(vcd).toContain('$timescale 100 us $end');
  expect(changesOf(vcd, 'X0')).toEqual(['0:0', '0:1', '3:0', '60:1', '63:0', '130:x']);
  expect(changesOf(vcd, 'Y0').slice(0, 5)).toEqual(['0:0', '10:1', '30:0', '60:1', '80:0']);
  expect(changesOf(vcd, 'D0')).toEqual(['0:0', '0:-1', '100:-2', '130:NaN']);
  expect(changesOf(vcd, 'D2_REAL')).toEqual(['0:0', '0:0.1', '130:NaN']);
  expect(changesOf(vcd, 'M7')).toEqual(['0:0', '0:1', '130:x']);
});

test('a wrong name in trace: fails the case at its place', async () => {
  const { results } = await reportsOf({ list: 'END', trace: ['Nope'], steps: [{ expect: { D0: 0 } }] });
  expect(results[0].message).toContain('Nope is neither a device nor a label');
});

test('the chart marks the failing step, both values, and a broken invariant', async () => {
  const { html } = await reportsOf(
    { list: 'END', steps: [{ wait: '5ms' }, { until: { Y0: 1 }, within: '20ms' }, { scan: 1 }] },
    { list: 'LD SM400\nINC D0', always: ['D0 < 8'], steps: [{ wait: '1s' }] },
  );
  for (const text of ['step 2 failed at 25 ms', '>✗ Y0<', '>expected 1<', '>got 0<', '1 later step did not run'])
    expect(html).toContain(text);
  expect(html).toContain('invariant broken in step 1 at 7 ms');
  expect(html).toContain('>✗ D0<');
});

test('a failure after a long busy step gets a close-up as well as the whole case', async () => {
  const train = { device: 'X0', count: 1000, high: '1ms', low: '1ms' };
  const { html } = await reportsOf({ list: 'END', steps: [{ pulses: train }, { expect: { Y0: 1 } }] });
  expect(html).toMatch(/>1900 ms<[^]*The whole case[^]*>500 ms</);
});

test("users' text stays text in every report", async () => {
  const hostile = '</title><script>alert(1)</script>" onload="x &amp; $end \u202e\u0000';
  const { html, vcd, junit } = await reportsOf({
    name: hostile,
    st: 'VAR Lamp AT Y0 : BOOL; (* <script>"a"</script> *) END_VAR Lamp := TRUE;',
    steps: [{ set: { 'D0:string': '<script>' } }, { scan: 1 }, { expect: { Lamp: 0, 'D0:string': '"><img src=x>' } }],
  });
  expect(html).toContain('&#60;/title&#62;&#60;script&#62;alert(1)');
  expect(html).toContain('✗ Y0 Lamp');
  for (const page of [html, junit]) expect(page).not.toMatch(/<script|<img|<i>|<bench|<wires|" onload|\u202e|\0/);
  expect(html).not.toMatch(/https?:|<link/);
  expect(/\$comment\n(.*)\n\$end/.exec(vcd)?.[1]).toMatch(/^[^$]*&amp; _end __$/);
  expect(junit).toContain('<property name="target" value="the &#60;bench&#62;"/>');
  expect(junit).toContain('<skipped message="it needs &#60;wires&#62;">');
});

test('a VCD takes more changes than it keeps in memory, and leaves no other file', () => {
  const dir = temporaryProject();
  const writer = new VcdWriter(join(dir, 'r.vcd'));
  const [word] = ['a b', 'a.b'].map((name) => writer.declare({ name, kind: 'integer' }));
  for (let ms = 0; ms < 70_000; ms++) writer.change(ms * 1000, word, ms);
  writer.close();
  const [header, body] = readFileSync(join(dir, 'r.vcd'), 'utf8').split('$enddefinitions $end\n');
  expect(header).toMatch(/ a_b \$end\n.* a_b_2 \$end/);
  expect(body === `${Array.from({ length: 70_000 }, (_, ms) => `#${ms}\nr${ms} A\n`).join('')}#70000\n`).toBe(true);
  expect(readdirSync(dir)).toEqual(['r.vcd']);
});

test('a long wave stays small, keeps its latest changes exact and hides no spike', () => {
  const wave = new Wave();
  for (let step = 0; step < 60_000; step++) wave.add(step * 60_000, step === 777 ? 99 : step % 2);
  expect(wave.changes.length).toBeLessThan(8000);
  expect(wave.changes.slice(-1000).every(({ atUs }, at) => atUs === (59_000 + at) * 60_000)).toBe(true);
  expect(Math.max(...wave.changes.map(({ high }) => high))).toBe(99);
});

test('long steps come to the same when they are sliced for an interrupt', async () => {
  const steps = [
    { wait: '10.5s' },
    { scan: 5001 },
    { until: { 'D0:dint': 27_000 }, within: '1min' },
    { pulses: { device: 'X0', count: 3, high: '3s', low: '2s' } },
    { measure: { device: 'SM412', during: '11s', pulses: 0, high: '1ms' } },
  ];
  const { scenarios, diagnostics } = open([{ list: 'LD SM400\nDINC D0', steps }]);
  const run = new VirtualRun();
  const result = await run.run(scenarios[0], diagnostics.fresh(), []).finally(() => run.close());
  expect(result).toEqual(await runCase(scenarios[0], diagnostics.fresh()));
  expect(result.elapsedUs).toBe(53_000_000);
});
