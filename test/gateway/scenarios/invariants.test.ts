import { passes, resultOf, scenario } from '../../support/scenario';

const REVERSER = `VAR_GLOBAL Forward AT Y10 : BOOL; Reverse AT Y11 : BOOL; END_VAR
  D0 := D0 + 1; Forward := X0; Reverse := X1 AND D0 = 500;`;
const messageOf = async (written) => (await resultOf(written)).message;

describe('a violation', () => {
  test('of one scan ends the case at once, with its place, name, time and values', async () => {
    const result = await resultOf(`
st: |
  ${REVERSER}
always:
  - D0 > 0
  - { name: never both, holds: NOT (Forward AND Reverse) }
steps: [{ set: { X0: 1, X1: 1 } }, { wait: 1h }]`);
    expect(result).toMatchObject({
      outcome: 'failed',
      message: 'case:7:5: always never both: broken at 499ms, with Forward = 1, Reverse = 1',
      elapsedUs: 499_000,
    });
  });

  test.each([
    { scan: 9 },
    { until: { M0: 1 }, within: '1s' },
    { pulses: { device: 'X0', count: 9, high: '1ms', low: '1ms' } },
    { bounce: { device: 'X0', to: 1, count: 2, during: '8ms' } },
    { measure: { device: 'Y0', during: '1s', pulses: 1 } },
    { response: { set: { X0: 1 }, until: { M0: 1 }, max: '1s' } },
  ])('is found during %j', async (step) => {
    expect(await messageOf({ st: 'D0 := D0 + 1;', always: 'D0 < 4', steps: [step] })).toBe(
      'always:1:1: always D0 < 4: broken at 3ms, with D0 = 4',
    );
  });

  test('sees a Y as it is driven', async () => {
    const steps = [{ scan: 2 }, { stuck: { Y11: 1 } }, { scan: 1 }];
    expect(await messageOf({ st: 'Y11 := FALSE;', always: 'NOT Y11', steps })).toContain('at 2ms, with Y11 = 1');
  });

  test('sees the plant', async () => {
    const plant = { st: 'VAR_GLOBAL level : REAL; END_VAR IF Y10 THEN level := level + 0.1; END_IF;' };
    const written = { st: 'Y10 := TRUE;', plant, always: 'plant.level <= 0.2', steps: [{ wait: '1s' }] };
    expect(await messageOf(written)).toContain('broken at 3ms, with plant.level = 0.3');
  });

  test('includes a division by zero', async () => {
    const written = { st: 'D0 := 1;', always: 'NOT (D0 / D1 > 5)', steps: [{ scan: 1 }] };
    expect(await messageOf(written)).toContain('divides by zero at 0ms, with D0 = 1, D1 = 0');
  });
});

scenario('no scan runs in STOP, so nothing is checked there', {
  st: 'Y0 := TRUE;',
  always: 'Y0',
  steps: [{ scan: 1 }, { mode: 'stop' }, { wait: '5ms' }, { restart: true }, { scan: 1 }],
});

test('invariants are no check unless a scan runs', async () => {
  const written = { st: 'Y0 := TRUE;', always: 'Y0' };
  expect(await messageOf(written)).toContain('checks nothing');
  expect(await messageOf({ ...written, steps: [{ mode: 'stop' }, { wait: '5ms' }] })).toContain('no scan ran');
});

describe('conditions', () => {
  const st = `VAR_GLOBAL r : REAL := 0.1; big : DWORD := 16#FFFF0000; t : TIME := T#2s; H1 : INT := 9;
    a : ARRAY[1..2] OF INT := [4, 5]; s : STRING; END_VAR
    M0 := TRUE; D0 := -1; D1 := 7; D2 := 30000; EMOV(TRUE, 1.5, D10); OUT_C(TRUE, CC0, 1); OUT_C(TRUE, CC1, 5);`;
  const TRUTHS = [
    ...['M0 OR M1 AND M1', 'M0 XOR M1', 'NOT M1 & M0', 'M0 = 1', 'M1 = FALSE', 'M0 + M1 + M2 <= 1', 'M0 <> M1'],
    ...['D1 / -2 = -3', 'D1 MOD 4 = 3', 'D1 / 2.0 = 3.5', '-D1 ** 2 = -49', 'D2 * D2 = 900000000', 'D1 - 2 >= K5'],
    ...['D0 = 16#FFFF', 'D0 = HFFFF', '(D0 AND 16#8000) = 16#8000', '(big OR 1) = 16#FFFF0001', 'H1 = 9'],
    ...['r = 0.1', 'r <= 0.1', 'D10:real = 1.5', 't > T#1s', 'a[2] = 5', 'D1.2', 'K1M0 = 1', 'C0 AND NOT C1', 'C1 = 1'],
    ...['ABS(D0) = 1', 'MIN(D0, D1) + max(D0, D1) = 6', 'D3 = 0 OR D1 / D3 > 1', 'M0 (* why *)\nAND\n  a[1] = 4'],
  ];

  test('hold', () => passes({ st, always: TRUTHS, steps: [{ scan: 2 }] }));

  test.each(['M0 AND M1', 'M0 XOR M0', 'D0 > 0', 'D1 < 7', 'r > 0.1', 'D1 = 16#FFFF', 'C1', '(D1 AND 8) <> 0'])(
    '%s does not',
    async (always) => expect(await messageOf({ st, always, steps: [{ scan: 1 }] })).toContain('broken at 0ms'),
  );

  test.each([
    ['M0 AND', '1:7', 'Expected a value'],
    ['M0 AND\n  bigg > 1', '2:3', 'Did you mean big'],
    ['M0 AND D0', '1:8', 'a number, not a condition'],
    ['(M0 AND D0) = 1', '1:2', 'two bits or two whole numbers'],
    ["s = 'A'", '1:1', 'takes bits and numbers'],
    ['a[D0] = 1', '1:1', 'neither a .member nor a [number]'],
    ['SQRT(r) > 1.0', '1:1', 'only ABS, MIN and MAX'],
    ['MIN(D0) > 1', '1:1', 'two values'],
    ['R0 = 0', '1:1', 'Name it as ZR'],
    ['1 < 2', '1:1', 'checks nothing'],
    [`${'M0 OR '.repeat(700)}M0`, '1:1', 'at most 4000'],
  ])('a mistake is placed and named (%#)', async (always, place, cause) => {
    const [first] = (await messageOf({ st, always, steps: [{ scan: 1 }] })).split('\n');
    expect(first).toContain(`always:${place}: error`);
    expect(first).toContain(cause);
  });
});

test('a CPU that stops by itself fails a case that checks nothing else', async () => {
  const written = { st: 'D0 := D0 + 1; D1 := 9 / (5 - D0);', always: 'D0 < 9' };
  expect(await messageOf({ ...written, steps: [{ wait: '1s' }] })).toMatch(/the CPU had stopped[^]*after error 4100/);
  await passes({ ...written, steps: [{ scan: 2 }, { mode: 'stop' }, { wait: '1s' }] });
});
