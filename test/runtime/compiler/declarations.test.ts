import { codesOf, powerOn, scenario } from '../../support/scenario';

const run = (st, before = {}) =>
  powerOn({ st, cpu: { on_error: 'continue' } })
    .set(before)
    .scan();

test('labels start with their initial values, and declarations may come in any order', () => {
  const plc = run(`VAR a : ARRAY[1..Size] OF INT := [1, 2(7)]; p : Point := (y := 4); ps : ARRAY[0..1] OF Point; END_VAR
    VAR CONSTANT Size : INT := 2 * Half; Half : INT := 2; END_VAR
    TYPE Point : STRUCT x : INT := 3; seen : BOOL := TRUE; y : DINT; END_STRUCT; END_TYPE
    BMOV(TRUE, a, Size, D0); ps[0] := p;`);
  expect(plc.get('D0', 4)).toEqual([1, 7, 7, 0]);
  expect(['ps[0].y', 'ps[1].y', 'ps[1].x', 'ps[1].seen'].map((name) => plc.get(name))).toEqual([4, 0, 3, 1]);
});

test.each([
  [1, -1, 0, 5],
  [2, 1, 5, 5],
  [3, 0, 0, 0],
  [1, 2, 0, 0],
  [0, 0, 0, 0],
])('the subscripts [%i, %i] are checked', (i, j, at, value) => {
  const plc = run('VAR grid AT D10 : ARRAY[1..2, -1..1] OF INT; END_VAR grid[D0, D1] := 5;', { D0: [i, j] });
  expect([plc.get(`D${10 + at}`), plc.get('SD0')]).toEqual([value, value ? 0 : 4101]);
});

test('a block stays inside its array, and inside its element of an array of structures', () => {
  const st = `TYPE Row : STRUCT on : BOOL; a : INT; b : ARRAY[0..1] OF INT; END_STRUCT; END_TYPE
    VAR rows : ARRAY[0..2] OF Row; END_VAR FMOV(TRUE, 9, D1, rows[D0].a);`;
  const values = (plc) => ['rows[1].b[1]', 'rows[1].on', 'rows[2].a', 'SD0'].map((name) => plc.get(name));
  expect(values(run(st, { D0: [1, 3] }))).toEqual([9, 0, 0, 0]);
  expect(values(run(st, { D0: [1, 4] }))).toEqual([0, 0, 0, 4101]);
});

test.each(['BMOV(TRUE, D0, 1, s)', 'FMOV(TRUE, 2, 1, s)', 'DECO(TRUE, 1, 1, s)'])(
  '%s cannot put words into the BOOLs of a structure',
  (call) => {
    const declared = (type) => `TYPE Pair : STRUCT a : ${type}; END_STRUCT END_TYPE VAR s : Pair; END_VAR ${call};`;
    expect(codesOf({ st: declared('BOOL') })).toEqual(['operand-type']);
    expect(codesOf({ st: declared('INT') })).toEqual([]);
  },
);

test.each([
  ['INT', [2, 0]],
  ['BOOL', [0, 4101]],
])('@ reaches an array of structures only if it holds no BOOL: %s', (type, result) => {
  const plc = run(`TYPE Row : STRUCT a : INT; b : ${type}; END_STRUCT END_TYPE VAR rows : ARRAY[0..1] OF Row; END_VAR
    ADRSET(TRUE, rows[0].a, D0); DINC(TRUE, D0); MOV(TRUE, 2, @D0);`);
  expect([plc.get('rows[0].b'), plc.get('SD0')]).toEqual(result);
});

test('a label wins over a device or a constant of the same spelling', () => {
  expect(run('VAR Bed : INT := 5; Head : INT := 6; END_VAR D0 := Bed + Head;').get('D0')).toBe(11);
});

test.each(['', 'AT T7'])('a TIMER label %s runs like a timer', (device) => {
  const plc = powerOn({
    st: `VAR t ${device} : TIMER; END_VAR OUT_T(X0, t, 3); Y0 := t; Y1 := t.Contact; D0 := t.N; RST(X1, t);`,
  });
  plc.set({ X0: 1 }).wait(250);
  expect([plc.get('Y0', 2), plc.get('D0'), plc.get('TN7')]).toEqual([[0, 0], 2, device ? 2 : 0]);
  expect(plc.wait(60).get('Y0', 2)).toEqual([1, 1]);
  expect(plc.set({ X1: 1 }).scan(2).get('Y0')).toBe(0);
});

test('a function starts afresh at each call, also inside its own arguments', () => {
  const plc =
    run(`FUNCTION Mix : INT VAR_INPUT a, b : INT; END_VAR VAR k : INT := 10; END_VAR k := k + a; Mix := k * b; END_FUNCTION
    FUNCTION Pick : STRING[4] VAR_INPUT on : BOOL; END_VAR Pick := "no"; IF on THEN Pick := "yes"; END_IF; END_FUNCTION
    D0 := Mix(1, Mix(2, 3)) + Mix(b := 1); Y0 := Pick(TRUE) > Pick(FALSE);`);
  expect([plc.get('D0'), plc.get('Y0')]).toEqual([406, 1]);
});

const COUNTER = `FUNCTION_BLOCK Tally VAR_INPUT on : BOOL; END_VAR VAR_OUTPUT n : INT; END_VAR VAR_IN_OUT total : INT; END_VAR
  VAR_TEMP one : INT; END_VAR one := one + 1; INCP(on, n); total := total + one; END_FUNCTION_BLOCK`;

test('each instance has its own variables and edges', () => {
  const plc = powerOn({
    st: `${COUNTER} VAR a, b : Tally; END_VAR a(on := X0, n => D0, total := D2); b(on := X1, n := D1, total := D2);`,
  });
  for (const X0 of [
    [1, 0],
    [1, 1],
    [0, 1],
    [1, 1],
  ])
    plc.set({ X0 }).scan();
  expect(plc.get('D0', 3)).toEqual([2, 1, 8]);
});

test('a branch in a loop forgets the edges of its own element only', () => {
  const plc = powerOn({
    st: `${COUNTER} VAR all : ARRAY[0..1] OF Tally; use AT X0 : ARRAY[0..1] OF BOOL; END_VAR
      FOR D0 := 0 TO 1 DO IF use[D0] THEN all[D0](on := TRUE, total := D1); END_IF; END_FOR;`,
  });
  for (const X1 of [1, 0, 0, 1, 0, 1]) plc.set({ X0: 1, X1 }).scan();
  expect([plc.get('all[0].n'), plc.get('all[1].n')]).toEqual([1, 3]);
});

scenario('a block that is not enabled lets go of its pulse output', {
  st: 'FUNCTION_BLOCK Heat PWM(TRUE, 2, 4, Y0); END_FUNCTION_BLOCK VAR h : Heat; END_VAR h(EN := X0, ENO => M0);',
  steps: [
    { set: { X0: 1 } },
    { measure: { device: 'Y0', during: '40ms', pulses: { min: 9, max: 11 } } },
    { expect: { M0: 1 } },
    { set: { X0: 0 } },
    { scan: 3 },
    { measure: { device: 'Y0', during: '40ms', pulses: 0 } },
    { expect: { M0: 0, Y0: 0 } },
  ],
});

test('edge memories and labels keep their identities when code is added before them', () => {
  const identities = (st) => powerOn({ st }).project.compiled.stored.map(({ identity }) => identity);
  const before = identities(`${COUNTER} VAR a : Tally; END_VAR INCP(X0, D0); a(on := X1, total := D1);`);
  const after = identities(
    `${COUNTER} VAR z : INT; a : Tally; END_VAR INCP(X5, D0); INCP(X0,   D0); a(on := X1, total := D1);`,
  );
  expect(new Set(after).size).toBe(before.length + 2);
  expect(after).toEqual(expect.arrayContaining(before));
});

test.each([
  ['VAR a : INT; A : BOOL; END_VAR', 'duplicate-name'],
  ['VAR a : Nothing; END_VAR a := 1;', 'unknown-type'],
  ['VAR a AT M0 : INT; END_VAR', 'invalid-declaration'],
  ['VAR a AT D12287 : DINT; END_VAR', 'device-range'],
  ['VAR a : ARRAY[0..1] OF INT := [1, 2, 3]; END_VAR', 'invalid-declaration'],
  ['VAR a : ARRAY[0..99999999] OF INT; END_VAR', 'too-large'],
  ['VAR a : INT := D0; END_VAR', 'invalid-declaration'],
  ['VAR CONSTANT a : INT := 1; END_VAR a := 2;', 'read-only'],
  ['VAR a : ARRAY[0..1] OF INT; END_VAR a[2] := 1;', 'will-fail'],
  ['TYPE A : STRUCT b : A; END_STRUCT; END_TYPE', 'recursion'],
  ['FUNCTION F : INT F := G(); END_FUNCTION FUNCTION G : INT G := F(); END_FUNCTION', 'recursion'],
  ['FUNCTION F : INT PWM(TRUE, 1, 2, Y0); END_FUNCTION', 'misplaced'],
  [`${COUNTER} VAR a : Tally; END_VAR a(on := X0);`, 'operand-count'],
  [`${COUNTER} VAR a : Tally; END_VAR a(of := X0, total := D0);`, 'unknown-member'],
])('%s is reported as %s', (st, code) => {
  expect(codesOf({ st: `${st} Y0 := X0;` })).toEqual([code]);
});

test("constants must leave room for the code's own tables", () => {
  const nearlyAll = 'VAR CONSTANT table : ARRAY[1..3145000] OF INT := [1]; END_VAR';
  expect(codesOf({ st: `${nearlyAll} D1 := D0;` })).toEqual([]);
  expect(codesOf({ st: `${nearlyAll} K4M0 := D0;` })).toEqual(['too-large']);
});
