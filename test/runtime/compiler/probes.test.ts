import fc from 'fast-check';
import { Coverage } from '../../../gateway/scenarios/coverage/coverage';
import { powerOn } from '../../support/scenario';

const SEED = 8;
const filled = (forms: string[], parts: Record<string, () => fc.Arbitrary<string>>) =>
  fc
    .constantFrom(...forms)
    .chain((form) =>
      fc
        .tuple(...form.split(/(\$\w)/).map((piece) => (piece[0] === '$' ? parts[piece[1]]() : fc.constant(piece))))
        .map((pieces) => pieces.join('')),
    );
const numbered = (device, count) => () => fc.nat(count - 1).map((number) => device + number);
// Z0 comes from the inputs, and is out of range for some of them.
const DEVICES = { x: numbered('X', 6), m: numbered('M', 16), d: numbered('D', 8) };

const contact = () => filled([' $x', 'I $x', ' $m', 'P $x', 'F $m', '> $d K2', '= D0Z0 K0'], DEVICES);
const block = (depth) => () =>
  depth === 0
    ? contact().map((text) => `LD${text}`)
    : filled(['$b', '$b\nOR$c', '$b\nAND $x', '$b\n$b\nORB', '$b\n$b\nANB', '$b\nINV', '$b\nMEP'], {
        ...DEVICES,
        b: block(depth - 1),
        c: contact,
      });
const output = () =>
  filled(['OUT $m', 'SET $m', 'RST $m', 'PLS $m', 'INC $d', 'INCP $d', 'MOV D0Z0 $d', 'OUT T0 K1'], DEVICES);
const rung = filled(['$b\n$o', '$b\n$o\nOR$c\n$o', '$b\nMPS\n$b\nANB\n$o\nMPP\n$o', '$b\nMC N0 M20\n$b\n$o\nMCR N0'], {
  b: block(3),
  o: output,
  c: contact,
});

const condition = () =>
  filled(['$x', '$x AND NOT $m', '$d > 2 OR $x', 'LDP(TRUE, $x)', 'D0Z0 = 0', 'Odd($d)', 'INC($x, $d)'], DEVICES);
const statement = (depth) => () =>
  depth === 0
    ? filled(
        [
          '$m := $c;',
          'INCP($c, $d);',
          'PLS($c, $m);',
          '$d := $d / 2;',
          'MOVE_E($c, $d, $d);',
          'flip(EN := $c, q => $m);',
        ],
        { ...DEVICES, c: condition },
      )
    : filled(
        [
          '$s $s',
          'IF $c THEN $s END_IF;',
          'IF $c THEN $s ELSIF $c THEN $s ELSE $s END_IF;',
          'CASE $d MOD 4 OF 0: $s 1..2: $s END_CASE;',
          `FOR D1${depth} := 1 TO $d MOD 3 DO $s END_FOR;`,
          'WHILE $c DO $s EXIT; END_WHILE;',
          'MC($c, N0, M20); $m := $c; MCR(TRUE, N0);',
        ],
        { ...DEVICES, s: statement(depth - 1), c: condition },
      );
const DECLARED = `FUNCTION Odd : BOOL VAR_INPUT n : INT; END_VAR Odd := n MOD 2 = 1; END_FUNCTION
  FUNCTION_BLOCK Toggle VAR_OUTPUT q : BOOL; END_VAR q := NOT q; END_FUNCTION_BLOCK
  VAR flip : Toggle; END_VAR Z0 := SEL(X6 AND X7, 1, -1);\n`;

describe.each([
  ['list', 'LD SM400\nMOV K1 Z0\nLD X6\nAND X7\nMOV K-1 Z0\n', rung],
  ['st', DECLARED, statement(3)()],
])('a coverage build of a random %s', (language, start, piece) => {
  test.each([0, 1, 2])('computes what a normal one does (%i)', (round) => {
    const seed = SEED + round;
    const written = {
      [language]: start + fc.sample(piece, { seed, numRuns: 40 }).join('\n'),
      cpu: { on_error: 'continue' },
    };
    const coverage = new Coverage();
    const [normal, probed] = [powerOn(written), powerOn(written, { coverage })];
    const seen = new Set();
    for (const inputs of fc.sample(fc.noBias(fc.nat(255)), { seed, numRuns: 100 })) {
      const [expected, actual] = [normal, probed].map((plc) => {
        plc.set({ K2X0: inputs }).scan();
        return JSON.stringify([plc.get('K6M0'), plc.get('D0', 14), plc.get('TN0'), plc.machine.status()]);
      });
      expect(actual).toBe(expected);
      seen.add(String(normal.get('D0', 8)));
    }
    expect(seen.size).toBeGreaterThan(20);
    expect(coverage.report().exercised).toBeGreaterThan(64);
    expect(normal.project.compiled.probes).toBeUndefined();
  });
});
