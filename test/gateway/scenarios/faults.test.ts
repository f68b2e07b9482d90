import { resultOf, scenario } from '../../support/scenario';

const messageOf = async (written) => (await resultOf(written)).message;
const train = (device) => ({ pulses: { device, count: 3, high: '2ms', low: '2ms' } });
const COUNT_X0 = 'INCP(X0, D0);';

describe('response', () => {
  const st = 'VAR t : TON; END_VAR t(IN := X0, PT := T#10ms); Y10 := t.Q;';
  const response = (limits, set = { X0: 1 }) => ({ response: { set, until: { Y10: 1 }, ...limits } });

  scenario('both limits are in time', { st, steps: [{ scan: 3 }, response({ min: '10ms', max: '10ms' })] });

  scenario('includes the wait for the next scan', {
    st: 'Y10 := X0;',
    cpu: { scan: '10ms' },
    steps: [{ wait: '2500us' }, response({ min: '7500us', max: '7500us' })],
  });

  test.each([
    [[response({ min: '11ms', max: '1s' })], 'X0 to Y10: expected at least 11ms and at most 1s, got 10ms'],
    [[response({ max: '9ms' })], 'Y10: expected 1 within 9ms of X0, got 0'],
    [[response({ max: '9999us' })], 'Y10: expected 1 within'],
    [[response({ max: '1s' }), response({ max: '1s' })], 'got the response before the stimulus'],
    [[response({ min: '2s', max: '1s' })], 'min is above max'],
    [[{ stuck: { X0: 0 } }, response({ max: '1s' })], 'X0 is stuck'],
  ])('%j fails', async (steps, message) => expect(await messageOf({ st, steps })).toContain(message));
});

describe('a Y', () => {
  scenario('that is set is written, so the program sees it and may write it again', {
    st: 'M0 := Y0; Y0 := FALSE;',
    steps: [
      ...[train('Y1'), { set: { Y0: [1, 1] } }, { scan: 1 }, { expect: { M0: 1, Y0: [0, 1] } }],
      ...[{ release: 'all' }, { scan: 1 }, { expect: { Y1: 0 } }],
    ],
  });

  scenario('that is stuck is driven over the program, which does not see it, until it is released', {
    st: 'M0 := Y0; Y0 := FALSE; Y5 := TRUE;',
    steps: [
      ...[{ scan: 1 }, { stuck: { K2Y0: 3 } }, { expect: { K2Y0: 3 } }, { scan: 2 }, { expect: { K2Y0: 3, M0: 0 } }],
      ...[{ release: ['Y0', 'Y5'] }, { expect: { K2Y0: 'H22' } }, { release: 'all' }, { expect: { K2Y0: 'H20' } }],
    ],
  });

  scenario('is safe in STOP, and only a stuck one outlasts a power cycle', {
    st: 'D0 := 1;',
    steps: [
      ...[{ set: { Y0: 1 } }, { stuck: { Y1: 1 } }, { mode: 'stop' }, { scan: 1 }, { expect: { Y0: [0, 0] } }],
      ...[{ mode: 'run' }, { scan: 1 }, { expect: { Y0: [1, 1] } }],
      ...[{ restart: true }, { scan: 1 }, { expect: { Y0: [0, 1] } }],
      ...[{ release: 'Y1' }, { mode: 'reset' }, { scan: 1 }, { expect: { Y0: [0, 0] } }],
    ],
  });

  scenario('gives its pulses to the plant', {
    st: 'Y0 := FALSE;',
    plant: { st: 'VAR_GLOBAL n : INT; was : BOOL; END_VAR IF Y0 AND NOT was THEN n := n + 1; END_IF; was := Y0;' },
    steps: [{ scan: 1 }, train('Y0'), { expect: { 'plant.n': 3 } }],
  });

  test('cannot be taken from a pulse instruction', async () => {
    const steps = [{ scan: 2 }, train('Y0'), { expect: { Y0: 1 } }];
    expect(await messageOf({ st: 'PLSY(TRUE, 10, 0, Y0);', steps })).toContain('a PLSY or PWM drives it');
  });
});

describe('stuck and bounce', () => {
  const bounce = (to) => ({ bounce: { device: 'X0', to, count: 3, during: '12ms' } });

  scenario('a stuck input ignores later steps, which still take their time', {
    st: `${COUNT_X0} D1 := D1 + 1;`,
    steps: [
      ...[{ stuck: { X0: 0, X2: 1 } }, { set: { K1X0: 3 } }, train('X0'), bounce(1)],
      ...[{ expect: { K1X0: 6, D0: 0, D1: 24 } }, { restart: true }, { expect: { K1X0: 6 } }],
      ...[{ release: 'K1X0' }, { expect: { K1X0: 0 } }, train('X0'), { expect: { D0: 3 } }],
    ],
  });

  scenario('a contact springs back count times', {
    st: COUNT_X0,
    steps: [bounce(1), { scan: 1 }, { expect: { X0: 1, D0: 4 } }, bounce(0), { scan: 1 }, { expect: { X0: 0, D0: 7 } }],
  });

  scenario('the tick counts a bounce that is too quick for the scan', {
    list: 'LD SM400\nUDCNT1 X0 C0 K100',
    steps: [
      ...[{ scan: 2 }, { bounce: { device: 'X0', to: 1, count: 5, during: '500us' } }, { scan: 2 }],
      { expect: { C0: 6 } },
    ],
  });

  test.each([
    [{ stuck: { D0: 1 } }, 'cannot stick'],
    [{ release: 'M0' }, 'nothing holds it'],
    [{ release: [] }, 'name a device, or all'],
    [{ bounce: { device: 'D0', to: 1, count: 1, during: '1ms' } }, 'not a bit'],
    [{ bounce: { device: 'X0', to: 1, count: 9, during: '10us' } }, 'less than 1us apart'],
  ])('%j is a mistake', async (step, message) => {
    expect(await messageOf({ st: COUNT_X0, steps: [step, { expect: { D0: 0 } }] })).toContain(message);
  });
});

describe('with a plant', () => {
  const machine = {
    st: 'Y20 := M0; INCP(X20, D0);',
    modules: [
      { name: 'io', at: 'X20' },
      { name: 'ad', at: 'X40', profile: 'q64ad', channels: [{}] },
    ],
    plant: { st: 'VAR_GLOBAL run : INT; END_VAR IF Y20 THEN run := run + 1; END_IF; X20 := run > 0; U4\\G11 := run;' },
  };
  const started = [{ set: { M0: 1 } }, { scan: 6 }, { expect: { X20: 1, 'U4\\G11': 5, D0: 1 } }];

  scenario('inputs are held against it, through a power cycle, until they are released', {
    ...machine,
    steps: [
      ...[...started, { stuck: { X20: 0 } }, { set: { 'U4\\G11': 99 } }, { restart: true }, { scan: 2 }],
      ...[{ expect: { X20: 0, 'U4\\G11': 99 } }, { release: ['X20', 'U4\\G11'] }, { scan: 1 }],
      { expect: { X20: 1, 'U4\\G11': 5 } },
    ],
  });

  scenario('a release makes no edge of its own', {
    ...machine,
    always: 'D0 <= 1',
    steps: [...started, { stuck: { X20: 1 } }, { release: 'all' }, { expect: { X20: 1 } }, { scan: 2 }],
  });

  scenario('a power cycle drops the outputs, and leaves the machine where it is', {
    ...machine,
    steps: [
      ...started,
      { restart: true },
      { expect: { X20: 1, 'U4\\G11': 5 } },
      { scan: 5 },
      { expect: { 'plant.run': 5 } },
    ],
  });

  scenario('a lost module shows nothing of it, and is up to date when it is back', {
    ...machine,
    steps: [
      ...[...started, { disconnect: 'io' }, { disconnect: 'ad' }, { scan: 5 }, { expect: { X20: 0, 'U4\\G11': 0 } }],
      ...[{ set: { 'plant.run': 100, M0: 0 } }, { reconnect: 'io' }, { reconnect: 'ad' }, { scan: 3 }],
      { expect: { X20: 1, 'U4\\G11': { min: 100, max: 101 } } },
    ],
  });
});
