import { formatOf } from '../../../runtime/language/parse';
import { parse, parseExpressionText, show, showBody, showVariable, unitOf } from '../../support/syntax';

const statements = (text) => showBody(unitOf('st', text));

describe('expressions', () => {
  test.each([
    ['a OR b XOR c AND d = e < f + g * h', '(a OR (b XOR (c AND (d = (e < (f + (g * h)))))))'],
    ['a - b - c', '((a - b) - c)'],
    ['a & NOT b mod c', '(a AND ((NOT b) MOD c))'],
    ['-2 ** 2 ** -x', '(- ((<2> ** <2>) ** (- x)))'],
    ['NOT (a) AND b', '((NOT a) AND b)'],
    ['a AND (b OR c)', '(a AND (b OR c))'],
    ['AND(a, OR(b, c), XOR(d, MOD(e, 2)))', 'AND(a, OR(b, c), XOR(d, MOD(e, <2>)))'],
    ['-32768', '<-32768>'],
    ['-16#1', '(- <1 bits>)'],
    ['1_000 + 2#1010 + 8#17 + 16#ff', '(((<1000> + <10 bits>) + <15 bits>) + <255 bits>)'],
    ['16#1E+3', '(<30 bits> + <3>)'],
    ['f(1.5, 1e3, 2.5E-1, true, BOOL#0)', 'f(<1.5 real>, <1000 real>, <0.25 real>, <true>, <false>)'],
    ['f(int#-5, WORD#16#FF, REAL#2)', 'f(<INT#-5>, <WORD#255 bits>, <REAL#2 real>)'],
    ['f(T#1d2h3m4s5ms, time#1.1s, T#-5m, t#1h_30m)', 'f(<93784005 ms>, <1100 ms>, <-300000 ms>, <5400000 ms>)'],
    [`f('a$'$$$41$L$t', "(* b *)", STRING#'c')`, `f("a'$A\\n\\t", "(* b *)", "c")`],
    ['f(K-5, E1.5, E1.5+3, E-2.5-1, K10, H1F, E100)', 'f(<-5>, <1.5 real>, <1500 real>, <-0.25 real>, K10, H1F, E100)'],
    ['k-5', '(k - <5>)'],
    ['K - 5', '(K - <5>)'],
    ['E1.5+3.5', '(<1.5 real> + <3.5 real>)'],
    ['f(U4\\G11, U4¥G11.F, @D0, D0.A, D0.1, D0.1Z1)', 'f(U4\\G11, U4\\G11->F, @D0, D0->A, D0->1, D0->1Z1)'],
    ['f(%IX31, %QX16, %MX0.400, %MW1.863, %MD0.2, %MW2.500)', 'f(X1F, Y10, M400, W35F, D2, R500)'],
    ['Unit. 速度 + tanks[i, 2].To', '(Unit->速度 + tanks[i, <2>]->To)'],
  ])('%s', (text, tree) => expect(show(parseExpressionText(text))).toBe(tree));

  test.each(['', 'a b', 'a[', '1x', '2#12', 'T#5', 'T#1.5ms', 'T#25d', '1e999', "'$q'", '%MW99.1', 'D#2020-01-01'])(
    'refuses %j',
    (text) => expect(parseExpressionText(text)).toBeUndefined(),
  );

  test('a declared label wins over a MELSEC constant', () => {
    expect(statements('VAR k, E1 : WORD; END_VAR a := K-5; b := E1.5;')).toEqual(['a := (K - <5>)', 'b := E1->5']);
  });
});

describe('statements', () => {
  test.each([
    ['if a then b := 1; elsif c then ; else return; end_if', 'if a {b := <1>} c {} else {return}'],
    [
      'CASE (n) OF 1, 3..5: a := 1; f(); -1: Idle: exit; ELSE b := 2; END_CASE;',
      'case n <1>, <3>..<5>: {a := <1>; f()} <-1>: {} Idle: {exit} else {b := <2>}',
    ],
    ['FOR i := 9 TO (0) BY -1 DO CONTINUE; END_FOR;', 'for i, <9>, <0>, <-1> {continue}'],
    ['WHILE a DO EXIT; END_WHILE;', 'while a {exit}'],
    ['REPEAT a := 1; UNTIL b END_REPEAT;', 'repeat {a := <1>} b'],
    ['delays[2] (IN := a, Q => b);', 'delays[<2>](IN:=a, Q=>b)'],
    ['FOR(TRUE, 5);', 'FOR(<true>, <5>)'],
    ['TO(1, 7, H4);', 'TO(<1>, <7>, H4)'],
    ['ok := INT(TRUE, D0, D2);', 'ok := INT(<true>, D0, D2)'],
    ['$MOV(TRUE, "A", D0);', '$MOV(<true>, "A", D0)'],
    ['Type := Program;', 'Type := Program'],
    ['(* a (* b *) *) /* c */ {d} a\u3000:= 1; // e', 'a := <1>'],
  ])('%s', (text, tree) => expect(statements(text)).toEqual([tree]));

  test('spans cover the construct, whatever the line ends', () => {
    const [assign] = unitOf('st', '\ufeff(* a\r\n*)\r  tank.level := a + 10;').body.statements;
    expect(assign.target.span).toEqual({ file: 'main', line: 3, column: 3, length: 10 });
    expect(assign.value.span).toEqual({ file: 'main', line: 3, column: 17, length: 6 });
  });
});

describe('declarations', () => {
  test('sections, qualifiers, devices and initial values', () => {
    const unit = unitOf(
      'st',
      `VAR_GLOBAL RETAIN
         Start AT X0 : BOOL; (* the green button *)
         // not a comment on a
         a, b : ARRAY[0..2, -1..N] OF STRING[8] := ['x', 3('y')];
       END_VAR
       VAR CONSTANT N : INT := (1 + 2); END_VAR
       VAR_GLOBAL_CONSTANT t : Tank := (level := 5, in := (full := TRUE)); END_VAR
       VAR Retain : STRING; Type AT D0.1 : BOOL; END_VAR`,
    );
    const array = 'ARRAY[<0>..<2>, <-1>..N] OF STRING<8> := [1x"x", 3x"y"]';
    expect(unit.variables.map(showVariable)).toEqual([
      'global retain Start AT X0 BOOL ;the green button',
      `global retain a ${array}`,
      `global retain b ${array}`,
      'local constant N INT := (<1> + <2>)',
      'global constant t Tank := (level=<5>, in=(full=<true>))',
      'local Retain STRING',
      'local Type AT D0->1 BOOL',
    ]);
    expect(unit.body).toBeUndefined();
  });

  test('types, routines and a program', () => {
    const unit = unitOf(
      'st',
      `TYPE Tank : STRUCT 满 : BOOL; END_STRUCT Level : INT END_TYPE
       FUNCTION Twice : INT VAR_INPUT n : INT; END_VAR Twice := n * 2; END_FUNCTION
       FUNCTION_BLOCK Pump VAR_OUTPUT q : BOOL; END_VAR VAR_IN_OUT r : INT; END_VAR q := 1; END_FUNCTION_BLOCK
       PROGRAM Main VAR p : Pump; END_VAR p(); END_PROGRAM`,
    );
    expect(unit.types.map(show)).toEqual(['Tank {local 满 BOOL}', 'Level = INT']);
    expect(
      unit.routines.map((r) => [r.kind, r.name, r.returns?.name, r.variables.map(showVariable), r.body.map(show)]),
    ).toEqual([
      ['function', 'Twice', 'INT', ['input n INT'], ['Twice := (n * <2>)']],
      ['function-block', 'Pump', undefined, ['output q BOOL', 'in-out r INT'], ['q := <1>']],
    ]);
    expect(unit.variables.map(showVariable)).toEqual(['local p Pump']);
    expect(showBody(unit)).toEqual(['p()']);
  });
});

describe('errors', () => {
  test('one run reports each once, and keeps the good statements', () => {
    const { unit, places } = parse(
      'st',
      ['VAR a : ; b : INT; END_VAR', 'a := 1', 'b := * 2;', 'IF a > THEN', '  c = 3;', 'END_IF;', 'd := 4;'].join('\n'),
    );
    expect(places).toEqual(['syntax 1:9', 'syntax 2:7', 'syntax 3:6', 'syntax 4:8', 'syntax 5:3']);
    expect(unit.variables.map(showVariable)).toEqual(['local b INT']);
    expect(showBody(unit).at(-1)).toBe('d := <4>');
  });

  test.each([
    ['WHILE a DO\nIF b THEN c := 1;\nEND_WHILE;', 'syntax 2:1', /IF has no END_IF/],
    ['a := 1; END_IF;', 'syntax 1:9', /belongs to nothing/],
    ['IF a THEN ELSEIF b THEN END_IF;', 'syntax 1:11', /ELSIF/],
    ['CASE a OF b := 1; END_CASE;', 'syntax 1:11', /needs a value/],
    ['a := 1；', 'syntax 1:7', /ASCII character ;/],
    ["a := 'b;\n", 'syntax 1:6', /no closing '/],
    ['a := 1; (* b', 'syntax 1:9', /never closed/],
    ['VAR a : INT;\na := 1;', 'syntax 2:1', /END_VAR/],
    ['VAR by : INT; END_VAR', 'syntax 1:5', /keyword/],
    ['VAR a, b AT D0 : INT; END_VAR', 'syntax 1:13', /one label/],
    ['a := 99999999999999999999;', 'constant-range 1:6', /too large/],
    ['PROGRAM a END_PROGRAM\nPROGRAM b END_PROGRAM', 'misplaced 2:1', /one program/],
  ])('%j', (text, place, message) => {
    expect(parse('st', text)).toMatchObject({ places: [place], messages: [expect.stringMatching(message)] });
  });

  test.each([
    ['brackets', (n) => `a := ${'('.repeat(n)}1${')'.repeat(n)};`],
    ['calls', (n) => `a := ${'f('.repeat(n)}1${')'.repeat(n)};`],
    ['subscripts', (n) => `a := ${'b['.repeat(n)}1${']'.repeat(n)};`],
    ['members', (n) => `a := b${'.c'.repeat(n)};`],
    ['NOT', (n) => `a := ${'NOT '.repeat(n)}b;`],
    ['IF', (n) => 'IF a THEN '.repeat(n) + 'END_IF;'.repeat(n)],
    ['arrays', (n) => `VAR a : ${'ARRAY[0..1] OF '.repeat(n)}INT; END_VAR`],
    ['initial values', (n) => `VAR a : INT := ${'['.repeat(n)}1${']'.repeat(n)}; END_VAR`],
  ])('%s nest 200 deep and no more', (_, nest) => {
    expect(parse('st', nest(200)).places).toEqual([]);
    for (const depth of [201, 50_000])
      expect(parse('st', nest(depth)).places).toEqual([expect.stringMatching(/^too-deep/)]);
  });

  test('a long chain of operators is not nesting', () => {
    expect(parse('st', `a := b${' OR b'.repeat(20_000)};`).places).toEqual([]);
  });

  test('a file that is no program stops at 1000 errors', () => {
    const { messages } = parse('st', '? '.repeat(5000));
    expect(messages).toHaveLength(1001);
    expect(messages.at(-1)).toMatch(/not read/);
  });
});

test('the format follows the extension', () => {
  const formats = ['a.ST', 'a.iecst', 'a.il', 'a.txt', 'a.b.Csv', 'a.yaml', 'st', 'a.st/b'].map(formatOf);
  expect(formats).toEqual(['st', 'st', 'list', 'list', 'csv', undefined, undefined, undefined]);
});
