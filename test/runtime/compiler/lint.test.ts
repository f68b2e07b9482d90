import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../gateway/project/load';
import { parseSource } from '../../../runtime/language/parse';
import { codesOf, diagnosticsOf } from '../../support/scenario';

const list = (steps) => ({ list: steps.replaceAll(', ', '\n') });
const times = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join(', ');

describe('double-coil', () => {
  test.each([
    [list('LD X0, OUT Y1F, LD X1, OUT Y1F, OUT Y1F'), 'Y1F is also written at line 2.'],
    [list('LD X0, PLS M0, LD X1, OUT M0'), 'M0 is'],
    [list('LD X0, OUT T3 K1, OUTH T3 K1'), 'T3 is'],
    [list('LD X0, OUT C3 K1, OUT C3 K2'), 'C3 is'],
    [list('LD X0, OUT D0.A, OUT D0.B, OUT D0.A'), 'D0.A is'],
    [{ programs: [list('LD X0, OUT Y0'), { st: 'Y0 := X1;' }] }, 'line 2 of programs'],
    [{ st: 'VAR lamp : BOOL; END_VAR OUT(X0, lamp); IF X1 THEN OUT(X2, lamp); END_IF;' }, 'lamp is'],
    [{ st: 'IF X0 THEN OUT(X2, M0); END_IF; IF X1 THEN OUT(X2, M0); END_IF;' }, 'M0 is'],
    [{ st: 'VAR lamp AT Y5 : BOOL; END_VAR lamp := X0; Y5 := X1;' }, 'Y5 is'],
  ])('warns once of %j', (written, text) => {
    expect(diagnosticsOf(written)).toMatchObject([
      { code: 'double-coil', severity: 'warning', message: expect.stringContaining(text) },
    ]);
  });

  test.each([
    list('LD X0, SET Y0, LD X1, RST Y0, OUT T0 K1, RST T0, OUT M0Z0, OUT M0Z0'),
    { st: 'IF X0 THEN OUT(X2, M0); ELSIF X1 THEN IF X3 THEN OUT(X2, M0); END_IF; ELSE OUT(X3, M0); END_IF;' },
    { st: 'Y0 := FALSE; IF X0 THEN Y0 := X1; END_IF; Y1 := X0; Y1 := Y1 AND X2; M0 := X0; M0 := X1;' },
    { programs: [{ ...list('LD X0, OUT Y0'), run: 'initial' }, list('LD X1, OUT Y0')] },
    { cpu: { local: ['M0-M15'] }, programs: [list('LD X0, OUT M0'), list('LD X1, OUT M0')] },
  ])('passes %j', (written) => expect(codesOf(written)).toEqual([]));

  test('counts what is past the first hundred', () => {
    const found = diagnosticsOf(list(times(150, (at) => `LD X0, OUT M${at}, OUT M${at}`)));
    expect(found).toHaveLength(101);
    expect(found[100].message).toContain('50 more');
  });
});

test.each([
  ['LD M0, PLSY K100 K0 Y10, PWM K1 K65535 Y11, SPD X0 K32767 D0', 0, 0],
  ['LD M0, PLSY D0 K0 Y10, PWM D1 K2 Y11, SPD X0 D2 D3', 0, 0],
  ['LD M0, PLSY K101 K0 Y10', 1, 0],
  ['LD M0, PLSY K501 K0 Y10, PWM K5 K5 Y11, SPD X0 K0 D0', 3, 3],
  ['LD M0, PLSY K1 K0 Y10, PLSY K1 K0 Y11, PLSY K1 K0 Y12', 1, 0],
  [`LD M0, ${times(6, (at) => `UDCNT1 X0 C${at} K1`)}`, 0, 0],
  [`LD M0, ${times(6, (at) => `UDCNT2 X0 C${at} K1`)}`, 1, 0],
])('pulse-limit: %s gives %i when strict and %i when extended', (steps, strict, extended) => {
  expect(codesOf(list(steps))).toEqual(Array(strict).fill('pulse-limit'));
  expect(codesOf({ ...list(steps), cpu: { pulse: 'extended' } })).toEqual(Array(extended).fill('pulse-limit'));
});

test.each([
  [list('LD M0, CJ P0, LD M1, PLSY K1 K0 Y0, P0'), 'The CJ at line 2'],
  [list('LD M0, CJ P1, CJ P0, P0, LD M1, PLSY K1 K0 Y0, P1'), 'The CJ at line 2'],
  [list('LD M0, GOEND, LD M1, PWM K1 K2 Y0'), 'The GOEND'],
  [list('LD M0, CALL P0, FEND, P0, LD M1, SPD X0 K1 D0, RET'), 'after FEND'],
  [{ st: 'IF M0 THEN RETURN; END_IF; PLSY(M1, 1, 0, Y0);' }, 'The RETURN'],
  [list('LD M0, CJ P0, P0, LD M1, PLSY K1 K0 Y0, CJ P0, GOEND'), undefined],
  [{ st: 'IF M0 THEN PLSY(M1, 1, 0, Y0); END_IF; RETURN;' }, undefined],
])('skipped-pulse: %j gives %s', (written, text) => {
  const wanted = text ? [{ code: 'skipped-pulse', message: expect.stringContaining(text) }] : [];
  expect(diagnosticsOf(written)).toMatchObject(wanted);
});

test('interrupts-disabled names each program and routine that waits for an EI', () => {
  const fast = { st: 'D0 := 1;', run: 'fixed', every: '5ms' };
  expect(codesOf({ programs: [list('FEND, I28, IRET'), fast] })).toEqual(Array(2).fill('interrupts-disabled'));
});

describe('in a project', () => {
  const PROJECT = `format: 1
board: sim
programs: [{file: main.st}, {file: other.il}]
gpio: {pins: {X0: {line: GPIO17}, Y10: {line: GPIO27}}}
buses: {plant: {type: modbus-tcp, host: 127.0.0.1, port: 1502}}
modules: [{name: remote, at: X20, bus: plant, unit: 1, map: [{x: 1, count: 8, discrete: 0}, {y: 0, count: 8, coil: 0}]}]
`;
  function findings(st, other = 'END') {
    const dir = mkdtempSync(join(tmpdir(), 'rungate-lint-'));
    const files = { 'rungate.yaml': PROJECT, 'main.st': st, 'other.il': other };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(dir, name), text);
    const diagnostics = new FileDiagnostics();
    loadProject(dir, diagnostics, { checkOnly: true });
    rmSync(dir, { recursive: true });
    return diagnostics.sorted().map(({ line, severity, code, message }) => `${line} ${severity} ${code}: ${message}`);
  }

  test.each([
    ['Y10 := X0 AND X21; K2Y20 := K2X21; PLSY(X0, 1, 0, Y10);', []],
    ['M0 := X1;\nM1 := X1;', [/^1 warning unmapped-io: .* to X1,/]],
    ['VAR lamp AT Y11 : BOOL; END_VAR\nIF X0 THEN lamp := TRUE; END_IF;', [/^2 .* to Y11,/]],
    ['D0 := BOOL_TO_INT(X7);', [/ to X7,/]],
    ['DP_DDRD(M0, H3E1, D0, K4X20, D10, M10);', []],
    ['D0 := K4X20;', [/ to X20, X29-X2F,/]],
    ['FUNCTION f : BOOL f := X5; END_FUNCTION M0 := f();', [/ to X5,/]],
    ['PWM(X0, 1, 2, Y20);', [/error pulse-point: Y20 /]],
    ['UDCNT1(X0, X21, 5, C0);', [/error pulse-point: X21 /]],
  ])('%s', (st, wanted) => expect(findings(st)).toEqual(wanted.map((each) => expect.stringMatching(each))));

  test('one run reports every error of every file, and nothing that follows from one', () => {
    const st = 'D0 := 1 +;\nD1 := nothing + 1;\nPWM(X0, 1, 2, Y20);';
    const other = 'LD X0\nMOV "open D0\nLD X0\nFROB D0\nLD X0\nMOV K1 D99999';
    expect(
      findings(st, other)
        .map((each) => each.split(':')[0])
        .sort(),
    ).toEqual([
      '1 error syntax',
      '2 error syntax',
      '2 error unknown-label',
      '3 error pulse-point',
      '4 error unknown-instruction',
      '6 error device-range',
    ]);
  });
});

test('a ladder whose columns were moved gets one error', () => {
  const diagnostics = new FileDiagnostics();
  const text =
    'plant\nPLC Information:,QCPU Q03UDV\nInstruction,Step No.,Line Statement,I/O(Device)\nLD,0,,X0\nOUT,1,,Y0';
  parseSource({ file: 'a.csv', text }, 'csv', diagnostics);
  expect(diagnostics.all).toMatchObject([{ line: 3, message: expect.stringContaining('columns have been moved') }]);
});
