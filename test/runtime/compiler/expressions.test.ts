import { codesOf, powerOn } from '../../support/scenario';

const LABELS =
  'VAR i, j : INT; w : WORD; n, m : DINT; u : DWORD; r, q : REAL; l : LREAL; t : TIME; b : BOOL; s : STRING[8]; END_VAR\n';
const run = (st, before = {}) =>
  powerOn({ st: LABELS + st, cpu: { on_error: 'continue' } })
    .set(before)
    .scan();

test.each([
  ['i := i + j * 2;', { i: 32767, j: 1 }, 'i', -32767],
  ['b := i + j < 0;', { i: 32767, j: 1 }, 'b', 1],
  ['i := (i * j) / 4;', { i: 300, j: 300 }, 'i', 6116],
  ['i := i / j;', { i: -7, j: 2 }, 'i', -3],
  ['i := i MOD j;', { i: -7, j: 2 }, 'i', -1],
  ['n := i / j;', { i: -32768, j: -1 }, 'n', -32768],
  ['n := n / m;', { n: -2147483648, m: -1 }, 'n', -2147483648],
  ['n := n MOD -1;', { n: -2147483648 }, 'n', 0],
  ['n := n + i;', { n: 70000, i: -1 }, 'n', 69999],
  ['n := w + i;', { w: 65535, i: 1 }, 'n', 65536],
  ['b := w > 40000;', { w: 50000 }, 'b', 1],
  ['w := w / 2;', { w: 65534 }, 'w', 32767],
  ['n := NOT w;', { w: 1 }, 'n', 65534],
  ['b := u > 5;', { u: 4000000000 }, 'b', 1],
  ['u := 4000000000 OR 1;', {}, 'u', 4000000001],
  ['l := 4000000000 XOR 1;', {}, 'l', 4000000001],
  ['i := -8 OR 1;', {}, 'i', -7],
  ['i := i AND 16#FF00 OR H0F;', { i: 0x1234 }, 'i', 0x120f],
  ['i := -i;', { i: -32768 }, 'i', -32768],
  ['i := 7 / 2 + K3 * (2 - 4);', {}, 'i', -3],
  ['r := i * 0.5 + 1;', { i: 3 }, 'r', 2.5],
  ['l := r * n;', { r: 0.5, n: 16777217 }, 'l', 8388608.5],
  ['r := r ** 3;', { r: -2 }, 'r', -8],
  ['r := r * q;', { r: 1e-30, q: -1e-15 }, 'r', 0],
  ['t := T#1s * i + T#5ms;', { i: 3 }, 't', 3005],
  ['b := X0 XOR NOT X1;', {}, 'b', 1],
  ['b := 1;', {}, 'b', 1],
  ['D0 := w;', { w: 65535 }, 'D0', -1],
  ['w := D0 + D1;', { D0: [-1, -1] }, 'w', 65534],
  ['D0 := 65535;', {}, 'D0', -1],
  ['n.17 := TRUE; D0.A := n.17;', {}, 'D0', 1024],
  ['K8M3 := n; m := K8M3;', { n: -19088744 }, 'm', -19088744],
  ['K3M0 := -1; i := K4M0;', {}, 'i', 4095],
  ['D0 := D10Z1 + K5Z1;', { Z1: -2, D8: 40 }, 'D0', 43],
  ['D0 := ZR10ZZ2;', { 'Z2:dint': 40000, ZR40010: 9 }, 'D0', 9],
  ['D0 := R5;', { ZR5: 9 }, 'D0', 9],
  ['s := "pump"; b := s < "pumps" AND s = "pump" AND s > "";', {}, 'b', 1],
  ['D0 := "AB";', { D1: -1 }, 'D1', 0],
])('%s', (st, before, name, value) => {
  const plc = run(st, before);
  expect([plc.get(name), plc.get('SD0')]).toEqual([value, 0]);
});

test.each([
  ['i := 5 / j;', {}, 4100],
  ['i := i MOD j;', {}, 4100],
  ['r := 1.0 / q; i := 1 / j;', { j: 0 }, 4100],
  ['IF r * r > 1.0 THEN i := 1; ELSE i := 2; END_IF;', { r: 1e30 }, 4141],
  ['IF r ** 0.5 > 1.0 THEN i := 1; END_IF;', { r: -4 }, 4100],
  ['i := D0Z0;', { Z0: -1 }, 4101],
  ['i := D12287Z0;', { Z0: 1 }, 4101],
  ['i := K4M8180Z0;', {}, 4101],
  ['i := D0ZZ0;', { 'Z0:dint': -2147483648 }, 4101],
  ['i := R32767Z0;', { Z0: 1 }, 4101],
  ['i := U4\\G0;', {}, 2110],
  ['i := @D0;', {}, 4101],
  ['s := longer;', {}, 4101],
])('%s raises an error and assigns nothing', (st, before, code) => {
  const plc = run(`VAR longer : STRING := "nine long"; END_VAR ${st}`, { i: 77, ...before });
  expect([plc.get('SD0'), plc.get('i'), plc.get('s')]).toEqual([code, 77, '']);
});

test.each([[[0, 0x7fc0]], [[0, 0x7f80]], [[0, 0x8000]], [[1, 0]]])(
  'arithmetic on the float words %j is error 4140',
  (words) => {
    const plc = powerOn({ st: 'VAR r AT D0 : REAL; q : REAL; END_VAR q := r + 1.0;' }).set({ D0: words }).scan();
    expect([plc.get('SD0'), plc.get('q')]).toEqual([4140, 0]);
  },
);

test('a chain of 20,000 terms compiles', () => {
  expect(run(`n := n${' + m'.repeat(20000)};`, { m: 3 }).get('n')).toBe(60000);
});

test.each([
  ['i := n;', 'type-mismatch'],
  ['i := w;', 'type-mismatch'],
  ['D0 := 1.5;', 'type-mismatch'],
  ['b := 2;', 'type-mismatch'],
  ['n := n + u;', 'type-mismatch'],
  ['t := 5;', 'type-mismatch'],
  ['IF i THEN ; END_IF;', 'type-mismatch'],
  ['i := 40000;', 'constant-range'],
  ['r := 1.0E39;', 'constant-range'],
  ['s := "nine long";', 'constant-range'],
  ['s := "😀";', 'encoding'],
  ['D12288 := 1;', 'device-range'],
  ['D0Z20 := 1;', 'device-range'],
  ['K4D0 := 1;', 'operand-type'],
  ['K5 := 1;', 'read-only'],
  ['i.16 := TRUE;', 'unknown-member'],
  ['i := i / 0;', 'will-fail'],
  ['EXIT;', 'misplaced'],
])('%s is reported as %s', (st, code) => {
  expect(codesOf({ st: LABELS + st })).toEqual([code]);
});

test('every unknown name is reported in one run', () => {
  expect(codesOf({ st: 'one := two + three; nothing(X0);' })).toEqual([
    ...Array(3).fill('unknown-label'),
    'unknown-instruction',
  ]);
});
