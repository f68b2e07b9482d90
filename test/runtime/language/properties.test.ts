import fc from 'fast-check';
import { Diagnostics } from '../../../runtime/diagnostics';
import { parseComments, parseSource } from '../../../runtime/language/parse';
import { parse, parseExpressionText, show, showBody, unitOf } from '../../support/syntax';

const RUNS = { seed: 7, numRuns: Number(process.env.PROPERTY_RUNS ?? 600) };
const SAMPLES = {
  st: `TYPE T : STRUCT a : ARRAY[0..1] OF STRING[4] := [2('x')]; END_STRUCT; END_TYPE
FUNCTION_BLOCK B VAR_INPUT i AT %IX0 : T := (a := 1); END_VAR (* c *) RETURN; END_FUNCTION_BLOCK
IF NOT a.b[1] THEN f(x := T#1s, y => D0.A); ELSIF K-5 > E1.5 THEN ; ELSE EXIT; END_IF;
CASE n OF 1..2, 3: FOR i := 0 TO 16#F BY 2 DO REPEAT UNTIL b END_REPEAT; END_FOR; END_CASE;`,
  list: '; a\n0 LD >= D0 K-1\n3 $MOV "a b"\n     t[1].x\nP1\nCALL P1 // b',
  csv: '"p"\n"PLC Information:"\t"QCPU"\n"Step"\t"Text"\t"Instruction"\t"I/O"\n"0"\t""\t"$MOV"\t"""a"""\n""\t""\t""\t"D0.1"',
  labels: 'Class,Label Name,Data Type,Constant,Device\nVAR_CONSTANT,a,Bit(0..7),"[1,2]",M0\nVAR,b,String(3),,D0',
};
const PIECES = [
  ...new Set(
    Object.values(SAMPLES)
      .join(' ')
      .match(/\w+|[^]/g),
  ),
  '\r',
  '\0',
  '満',
  '\ud800',
  'PROGRAM',
  'FUNCTION',
  'WHILE',
  '{',
  '/*',
  'constructor',
  '__proto__',
];
const piece = fc.constantFrom(...PIECES);
const damaged = fc
  .tuple(
    fc.constantFrom(...Object.values(SAMPLES)),
    fc.array(fc.tuple(fc.nat(400), fc.nat(12), piece), { maxLength: 5 }),
  )
  .map(([sample, edits]) =>
    edits.reduce((text, [place, cut, insert]) => {
      const at = place % (text.length + 1);
      return text.slice(0, at) + insert + text.slice(at + cut);
    }, sample),
  );
const anyText = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.array(piece, { maxLength: 60, size: 'max' }).chain((all) => fc.constantFrom(all.join(''), all.join(' '))),
  { arbitrary: damaged, weight: 3 },
);

test.each(['st', 'list', 'csv'])('any text as %s gives a unit, and errors that lie within the text', (format) => {
  const property = fc.property(anyText, (text) => {
    const diagnostics = new Diagnostics();
    parseSource({ file: 'f', text }, format, diagnostics);
    if (format === 'csv') parseComments({ file: 'f', text }, diagnostics);
    else parseExpressionText(text);
    const lines = text.split(/\r\r?\n|\r|\n/);
    return diagnostics.all.every(({ line, column }) => column >= 1 && column <= lines[line - 1].length + 1);
  });
  fc.assert(property, RUNS);
});

test('Structured Text that is cut short inside a block is never accepted', () => {
  const text = 'IF a THEN CASE n OF 1: f(x := "b", y => c[1].d); END_CASE; (* e *) END_IF';
  for (let end = 1; end < text.length; end++) expect(parse('st', text.slice(0, end)).places).not.toEqual([]);
});

test('an expression printed with brackets reads back as itself', () => {
  const operator = fc.constantFrom('OR', 'XOR', 'AND', '=', '<>', '<', '>=', '+', '-', '*', '/', 'MOD', '**');
  const { expression } = fc.letrec((tie) => ({
    expression: fc.oneof(
      { maxDepth: 5 },
      fc.constantFrom('a', 'D0', '速度'),
      fc.tuple(tie('expression'), operator, tie('expression')).map((parts) => `(${parts.join(' ')})`),
      fc.tuple(fc.constantFrom('NOT', '-'), tie('expression')).map((parts) => `(${parts.join(' ')})`),
      tie('expression').map((inner) => `f(${inner})`),
    ),
  }));
  fc.assert(
    fc.property(expression, (text) => show(parseExpressionText(text)) === text),
    RUNS,
  );
});

test('a list and its table give the same lines', () => {
  const operand = fc.constantFrom('D0', 'K-5', 'E1.5', '"a, ;b"', 't[1,2].x', 'U4\\G1', 'D0.A', 'P1', '速度');
  const instruction = fc.tuple(
    fc.constantFrom('LD', '+P', '-', 'D/', 'AND<>', '$MOV'),
    fc.array(operand, { maxLength: 3 }),
  );
  const property = fc.property(
    fc.array(instruction, { minLength: 1 }),
    fc.constantFrom('\t', ',', ';'),
    (all, separator) => {
      const list = all.map((words) => words.flat().join(' ')).join('\n');
      const rows = all.flatMap(([name, [first = '', ...rest]], step) => [
        [`${step}`, '', name, first],
        ...rest.map((text) => ['', '', '', text]),
      ]);
      const table = rows.map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(separator)).join('\n');
      expect(showBody(unitOf('csv', table))).toEqual(showBody(unitOf('list', list)));
    },
  );
  fc.assert(property, { ...RUNS, numRuns: 150 });
});
