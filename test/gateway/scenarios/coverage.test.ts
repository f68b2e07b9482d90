import { Coverage } from '../../../gateway/scenarios/coverage/coverage';
import { describeGap } from '../../../gateway/scenarios/coverage/text';
import { powerOn } from '../../support/scenario';

/** Scans once with each set of inputs on, such as 'X0 X2'. */
function cover(written, scans: string[], coverage = new Coverage()) {
  const plc = powerOn(written, { coverage });
  for (const on of scans) plc.set({ X0: [0, 1, 2, 3].map((x) => Number(on.includes(`X${x}`))) }).scan();
  const report = coverage.report();
  return {
    plc,
    report,
    gaps: report.files.flatMap(({ gaps }) => gaps.map((gap) => `${gap.line} ${describeGap(gap)}`)),
  };
}

const list = (lines: string) => ({ list: lines.replaceAll(', ', '\n') });
const branch = (line, text) => `${line} the parallel branch ${text} never carried the power`;

describe('in a list', () => {
  const sealIn = list('LD X0, OR Y0, ANI X1, OUT Y0');

  test.each([
    [sealIn, [''], [branch(1, 'LD X0'), branch(2, 'OR Y0'), '4 OUT Y0 was never energised']],
    [sealIn, ['X0'], [branch(2, 'OR Y0'), '4 OUT Y0 was never off']],
    [sealIn, ['X0', '', 'X1'], []],
    [list('LD X0, AND X1, LD X2, AND X3, ORB, OUT Y0'), ['X0 X1', 'X2'], [branch(3, 'LD X2 ... AND X3')]],
    [list('LD X0, LD X1, OR X2, ANB, OUT Y0'), ['X0 X1', 'X2'], [branch(3, 'OR X2')]],
    [list('LD X0, LD X1, OR X2, ANB, OUT Y0'), ['X0 X2', 'X1'], [branch(2, 'LD X1')]],
    [list('LD X0, AND X3, LD X1, OR X2, ORB, OUT Y0'), ['X1', 'X2', ''], [branch(1, 'LD X0 ... AND X3')]],
    [list('LD X0, OR X1, OR X2, OUT Y0'), ['X0 X1', ''], [branch(3, 'OR X2')]],
    [list('LD X0, MPS, AND X1, OUT Y0, MPP, LD X2, OR X3, ANB, INC D0'), ['X0 X1 X2', 'X3'], [branch(7, 'OR X3')]],
    [list('LD SM400, MOV K1 D0, LDI SM401, OUT Y0, AND X0, OUT Y1'), ['X0'], ['6 OUT Y1 was never off']],
    [
      list('LD X0, MC N0 M0, LD SM400, OUT Y0, MCR N0'),
      [''],
      ['2 MC N0 M0 was never energised', '4 OUT Y0 was never energised'],
    ],
    [
      list('LD X0, CALL P1, FEND, P1, LD X1, OUT Y0, RET, END'),
      [''],
      [
        '2 CALL P1 was never energised',
        '5 the rung that begins LD X1 never ran (and 2 more inside)',
        '7 the rung that begins RET never ran',
      ],
    ],
    [
      list('LD SM400, CJ P1, LD SM400, INC D0, P1'),
      [''],
      ['3 the rung that begins LD SM400 never ran (and 1 more inside)'],
    ],
  ])('%j after %j', (written, scans, gaps) => {
    expect(cover(written, scans).gaps).toEqual(gaps);
  });
});

describe('in Structured Text', () => {
  const choice = 'IF X0 THEN\nY0 := X1;\nELSIF X1 AND X2 THEN ;\nEND_IF;';
  const routines = `FUNCTION Twice : INT VAR_INPUT n : INT; END_VAR Twice := 2 * n; END_FUNCTION
    FUNCTION_BLOCK Unused VAR_OUTPUT q : BOOL; END_VAR q := NOT q; END_FUNCTION_BLOCK
    VAR delay : TON; END_VAR delay(IN := X1, PT := T#1s); D0 := Twice(EN := X0, n := 2);`;

  test.each([
    [choice, [''], ['1 IF X0 was never entered (and 1 more inside)', '3 ELSIF X1 AND X2 was never entered']],
    [
      choice,
      ['X0', 'X1 X2'],
      ['1 the unwritten ELSE of IF X0 was never entered', '2 the assignment to Y0 was never true'],
    ],
    [choice, ['X0 X1', 'X1 X2', ''], []],
    [
      'CASE K1X0 OF\n0: Y0 := FALSE;\n1, 4..6: ;\nELSE ;\nEND_CASE;',
      [''],
      ['3 the arm 1, 4..6 of CASE K1X0 was never entered', '4 the ELSE of CASE K1X0 was never entered'],
    ],
    [
      'FOR D0 := 1 TO D1 DO ; END_FOR;\nWHILE X0 DO EXIT; END_WHILE;\nREPEAT ; UNTIL TRUE END_REPEAT;',
      [''],
      ['1 the body of FOR D0 was never entered', '2 the body of WHILE X0 was never entered'],
    ],
    [
      'INC(TRUE, D0); INC(X0, D0);\nOUT(ANDP(X1, X2), Y0);\nMOVE_E(X2, D0, D1);',
      ['X0'],
      ['2 the condition of OUT(ANDP(X1, X2), Y0) was never true', '3 the condition of MOVE_E was never true'],
    ],
    [
      routines,
      [''],
      [
        '1 FUNCTION Twice was never called',
        '2 FUNCTION_BLOCK Unused was never called (and 1 more inside)',
        '3 the condition of Twice was never true',
      ],
    ],
    [routines, ['X0'], ['2 FUNCTION_BLOCK Unused was never called (and 1 more inside)']],
    ['Y0 := X0;', [], ['1 the program MAIN never ran (and 1 more inside)']],
  ])('%j after %j', (st, scans, gaps) => {
    expect(cover({ st }, scans).gaps).toEqual(gaps);
  });
});

test('builds of one program are merged, and a power cycle loses nothing', () => {
  const [written, coverage] = [list('LD X0, OUT Y0'), new Coverage()];
  const { plc, report } = cover(written, ['X0'], coverage);
  expect(report).toMatchObject({ exercised: 2, total: 3, percent: 66.6 });
  plc.machine.restart();
  expect(cover(written, [''], coverage).report).toMatchObject({ exercised: 3, total: 3, percent: 100 });
});

test('the plant is not counted', () => {
  const { report } = cover({ st: 'Y0 := X8;', plant: { st: 'IF Y1 THEN X8 := Y2; END_IF;' } }, ['']);
  expect(report).toMatchObject({ exercised: 1, total: 2 });
});
