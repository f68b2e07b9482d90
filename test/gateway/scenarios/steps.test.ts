import { codesOf, diagnosticsOf, powerOn, resultOf, scenario } from '../../support/scenario';

const COPY = 'LD X0\nOUT Y0\nINC D9';
const failureOf = async (steps, more = {}) => {
  const { outcome, message } = await resultOf({ list: COPY, steps, ...more });
  expect(outcome).toBe('failed');
  return message;
};

scenario('a case starts with no scan done, and time passes only when asked', {
  list: 'LD SM400\nINC D0',
  cpu: { scan: '10ms' },
  steps: [{ expect: { D0: 0 } }, { scan: 3 }, { expect: { D0: 3 } }, { wait: '20ms' }, { expect: { D0: 5 } }],
});

scenario(
  'values are read as written, whatever YAML would make of them',
  `list: END
steps:
  - SET: {X1E3: on, D0: 0123, D1: H10, D2:real: 1E3, D10:string: 007, D20:string: no, D30:dint: [70000, -1]}
  - scan: 1
  - Expect: {x1e3: 1, D0: [123, 16], D2:real: 1000.0005, D10: [H3030, H37], D20:string: no, D30: [H1170, 1, 65535, -1]}
  - expect: {D0: [{min: 123}, {min: 1, max: 16}]}`,
);

scenario('until runs no longer than it must', {
  list: 'LD SM400\nINC D0',
  steps: [{ until: { D0: { min: 7 } }, within: '1s' }, { expect: { D0: 7 } }],
});

scenario('pulses drives a whole train', {
  list: 'LD X0\nINC D0\nINCP D1',
  steps: [{ pulses: { device: 'X0', count: 3, high: '4ms', low: '1ms' } }, { expect: { D0: [12, 3], X0: 0 } }],
});

scenario('mode and restart', {
  list: COPY,
  cpu: { latch: ['D1'] },
  steps: [
    { set: { X0: 1, D0: [5, 6] } },
    { scan: 1 },
    { mode: 'stop' },
    { expect: { Y0: 0 } },
    { mode: 'run' },
    { scan: 1 },
    { expect: { Y0: 1 } },
    { restart: true },
    { expect: { D0: [0, 6] } },
  ],
});

scenario('a module is disconnected and reconnected', {
  list: COPY,
  modules: [{ name: 'adc', at: 'X20', online: 'M9' }],
  steps: [
    { disconnect: 'ADC' },
    { scan: 1 },
    { expect: { M9: 0 } },
    { reconnect: 'adc' },
    { scan: 1 },
    { expect: { M9: 1 } },
  ],
});

scenario('labels, members and arrays', {
  st: `TYPE Tank : STRUCT level : INT; full : BOOL; END_STRUCT; END_TYPE
    VAR tanks : ARRAY[1..2] OF Tank; sums : ARRAY[0..1] OF DINT; END_VAR
    tanks[2].full := tanks[2].level > 5; sums[1] := sums[0] + 1;`,
  steps: [
    { set: { 'tanks[2].level': 6, 'MAIN.sums': [70000] } },
    { scan: 1 },
    { expect: { 'tanks[1].full': false, 'tanks[2].full': true, sums: [70000, 70001] } },
  ],
});

scenario('a timer label is its current value, on a device too', {
  st: 'VAR own : TIMER; placed AT T5 : TIMER; END_VAR OUT_T(TRUE, own.Coil, 2); OUT_T(TRUE, placed.Coil, 9);',
  steps: [{ wait: '350ms' }, { expect: { own: 2, 'own.S': 1, placed: 3, 'placed.S': 0, 'placed.C': 1, T5: 3 } }],
});

scenario('the clock dates an error', {
  list: 'LD SM400\n/ K1 D0 D2',
  clock: '2026-03-01T10:20:30',
  steps: [{ scan: 1 }, { expect: { SD0: [4100, 'H2603', 'H0110', 'H2030'] } }],
});

describe('a failure', () => {
  test('gives the place, both values and the time', async () => {
    const { message } = await resultOf('list: END\nsteps:\n  - wait: 1500ms\n  - expect: {D0: [0, HFFFF], M0: 1}');
    expect(message.split('\n')).toEqual([
      'case:4:22: D1: expected -1 (HFFFF), got 0 (H0) at 1500ms',
      'case:4:34: M0: expected 1, got 0 at 1500ms',
    ]);
  });

  test('names the error that stopped the CPU', async () => {
    const { message } = await resultOf('list: |\n  LD SM400\n  / K1 D0 D2\nsteps: [{scan: 1}, {expect: {D2: 1}}]');
    expect(message).toMatch(/\nThe CPU is in STOP after error 4100: .* \(\/ at case:3:3\)\.$/);
  });

  const pwm = { list: 'LD SM400\nPWM K3 K10 Y0' };
  const measure = (more) => [{ measure: { device: 'Y0', during: '100ms', ...more } }];
  test.each([
    [[{ until: { Y0: 1 }, within: '2s' }], {}, 'Y0: expected 1 within 2s, got 0 at 2000ms'],
    [[{ expect: { D0: { min: 1, max: 2 } } }], {}, 'expected at least 1 and at most 2, got 0'],
    [[{ set: { 'D0:real': 1000 } }, { expect: { 'D0:real': 1000.002 } }], {}, 'expected 1000.002, got 1000'],
    [[{ set: { D0: [0, 'H7FC0'] } }, { expect: { 'D0:real': { min: 0 } } }], {}, 'got NaN'],
    [[{ expect: { 'D0:string': ' ' } }], {}, 'expected " ", got ""'],
    [measure({ pulses: 3 }), pwm, 'the pulses of Y0 in 100ms: expected 3, got 10'],
    [measure({ high: '5ms' }), pwm, 'the high time of pulse 1 of Y0: expected 5ms, got 3ms'],
    [measure({ high: '5ms' }), {}, 'got no whole pulse'],
    [[{ scan: 1 }, { mode: 'run' }, { expect: { D0: 0 } }], { list: 'LD SM400\n/ K1 D0 D2' }, 'the step was refused'],
  ])('of %j', async (steps, more, message) => {
    expect(await failureOf(steps, more)).toContain(message);
  });
});

describe('a mistake', () => {
  test.each([
    [{ expcet: { D0: 1 } }, 'Did you mean expect?'],
    [{ scan: 1, expect: { D0: 1 } }, 'scan and expect are separate steps'],
    ['restart', 'a step is one of'],
    [{ expect: {} }, 'name at least one device'],
    [{ expect: { D0: [] } }, 'the list is empty'],
    [{ expect: { D0: {} } }, 'a range needs min, max or both'],
    [{ expect: { D0: { min: 2, max: 1 } } }, 'min is above max'],
    [{ expect: { D0: { min: 40000 } } }, 'never in this range'],
    [{ expect: { D0: 65536 } }, 'See D0:dint'],
    [{ expect: { Q0: 1 } }, 'Q0 is neither a device nor a label'],
    [{ expect: { D0: 0 }, within: '1s' }, 'within: unknown key'],
    [{ until: { D0: 1 } }, 'the key within is missing; it takes a duration, beside until'],
    [{ set: { D0: { min: 1 } } }, 'expected a value'],
    [{ wait: 5 }, 'Add a unit'],
    [{ scan: 0 }, 'a whole number from 1'],
    [{ restart: false }, 'expected true'],
    [{ measure: { device: 'Y0', during: '1s' } }, 'it checks nothing'],
    [{ pulses: { device: 'D0', count: 1, high: '1ms', low: '1ms' } }, 'D0 is not a bit'],
    [{ disconnect: 'adc' }, 'no module or peer is named adc'],
  ])('in %j fails the case', async (step, message) => {
    const errors = (await failureOf([step, { expect: { D0: 0 } }]))
      .split('\n')
      .filter((line) => line.includes(': error: '));
    expect(errors).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    [{ steps: [{ scan: 1 }] }, 'the case checks nothing'],
    [{ steps: undefined }, 'the case checks nothing'],
    [{ list: undefined }, 'the case has no program'],
    [{ st: 'D0 := 1;' }, 'only one of st and list'],
    [{ clock: '2026-02-30T00:00:00' }, 'a date and time'],
    [{ gpio: {} }, 'gpio: unknown key'],
  ])('in a case with %j fails it', async (more, message) => {
    expect(await failureOf([{ expect: { D0: 0 } }], more)).toContain(message);
  });
});

test('a program is checked and driven without steps', () => {
  expect(codesOf({ st: 'D0 := 1;' })).toEqual([]);
  expect(diagnosticsOf({ st: 'D0 := 1;\nD1 := nope;' })).toMatchObject([{ code: 'unknown-label', line: 2, column: 7 }]);
  expect(
    powerOn({ st: 'D2 := D0 + D1;' })
      .set({ D0: [4, 5] })
      .scan()
      .get('D1', 2),
  ).toEqual([5, 9]);
});
