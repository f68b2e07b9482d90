import { powerOn, scenario } from '../../support/scenario';

const lines = (...list: string[]) => list.join('\n');

describe('modes', () => {
  test('STOP turns outputs off, and RUN restores them and repeats the first scan', () => {
    const plc = powerOn({ list: lines('LD X0', 'SET Y0', 'LD SM402', 'INC D0', 'LD SM403', 'INC D1') });
    plc.set({ X0: 1 }).scan().set({ X0: 0 }).scan(2);
    plc.machine.setMode('stop');
    expect([plc.get('Y0'), plc.get('SD203'), plc.get('SM203')]).toEqual([0, 0x22, 1]);
    plc.scan(5).machine.setMode('run');
    expect(plc.get('Y0')).toBe(0);
    expect([plc.scan().get('Y0'), plc.get('D0', 2), plc.get('SD203')]).toEqual([1, [2, 2], 0]);
  });

  test('PAUSE holds outputs and timers, and is not followed by a first scan', () => {
    const plc = powerOn({ list: lines('LD X0', 'OUT Y0', 'OUTH T0 K500', 'LD SM402', 'INC D0') });
    plc.set({ X0: 1 }).wait(105).machine.setMode('pause');
    plc.set({ Y0: 0 }).wait(1000);
    expect([plc.get('Y0'), plc.get('SD203'), plc.get('SM204')]).toEqual([1, 0x23, 1]);
    plc.machine.setMode('run');
    expect([plc.wait(2).get('TN0'), plc.get('D0')]).toEqual([10, 1]);
  });

  test('RUN starts the CPU again after the STOP instruction', () => {
    const plc = powerOn({ list: lines('LD X0', 'STOP', 'LD SM400', 'INC D0') });
    expect(plc.set({ X0: 1 }).scan(3).machine.status()).toMatchObject({ mode: 'stop', stopCause: 'instruction' });
    plc.set({ X0: 0 }).machine.setMode('run');
    expect(plc.scan(2).get('D0')).toBe(2);
  });

  test.each([
    ['run', 'stop', 'run'],
    ['stop', 'run', 'stop'],
    ['previous', 'stop', 'stop'],
    ['previous', 'run', 'run'],
  ] as const)('with start: %s, a reset in %s leads to %s', (start, before, after) => {
    const { machine } = powerOn({ st: 'D0 := 1;', cpu: { start } });
    machine.setMode(before);
    machine.setMode('reset');
    expect(machine.status().mode).toBe(after);
  });
});

describe('errors', () => {
  const divide = lines('LD SM400', 'OUT Y0', 'LD X0', '/ K1 D0 D2');

  test('a stop error keeps its time and place until a reset', () => {
    const plc = powerOn({ list: divide, clock: '2026-03-01T10:20:30' });
    const { machine } = plc.wait(2000).set({ X0: 1 }).scan();
    expect([plc.get('SM0', 2), plc.get('SM56'), plc.get('Y0'), plc.get('SD203')]).toEqual([[1, 1], 1, 0, 0x42]);
    expect(plc.get('SD0', 4)).toEqual([4100, 0x2603, 0x0110, 0x2032]);
    expect(plc.project.compiled.sites[machine.status().error.site].line).toBe(4);
    expect(() => machine.setMode('run')).toThrow('only a reset');
    expect(plc.set({ SM50: 1 }).scan().get('SD0')).toBe(4100);
    plc.set({ X0: 0 }).machine.setMode('reset');
    expect([plc.scan().get('Y0'), plc.get('SM0'), machine.status().error]).toEqual([1, 0, undefined]);
  });

  test('SM50 clears an error that the CPU went on from, once for each rising edge', () => {
    const plc = powerOn({ list: divide, cpu: { on_error: 'continue' } });
    expect(plc.set({ X0: 1 }).scan().set({ X0: 0 }).scan().get('SM0')).toBe(1);
    expect([plc.set({ SM50: 1 }).scan().get('SM0'), plc.get('SD0')]).toEqual([0, 0]);
    expect(plc.set({ X0: 1 }).scan(2).get('SD0')).toBe(4100);
  });

  scenario('an endless loop ends in error 5001, even with on_error: continue', {
    st: 'Y0 := TRUE; WHILE X0 DO D0 := D0 + 1; END_WHILE;',
    cpu: { on_error: 'continue', watchdog: '20ms' },
    steps: [
      { scan: 1 },
      { expect: { Y0: 1 } },
      { set: { X0: 1 } },
      { scan: 2 },
      { expect: { SD0: 5001, Y0: 0, SD203: 'H42', SM56: 0 } },
      { set: { X0: 0 } },
      { restart: true },
      { scan: 1 },
      { expect: { SD0: 0, Y0: 1 } },
    ],
  });

  scenario('a long loop that ends is not charged to the next scan', {
    st: 'FOR D0 := 1 TO 30000 DO D1 := D0; END_FOR;',
    cpu: { watchdog: '10ms' },
    steps: [{ scan: 100 }, { expect: { SD0: 0, D1: 30000 } }],
  });
});

describe('special devices', () => {
  test.each([
    ['SM409', 5],
    ['SM410', 50],
    ['SM411', 100],
    ['SM412', 500],
    ['SM413', 1000],
    ['SM414', 2000],
    ['SM415', 30],
  ])('%s starts off and changes every %i ms', (relay, halfMs) => {
    const plc = powerOn({ st: 'D0 := 1;' }).set({ SD414: 2 });
    const levels = [halfMs, 1, halfMs - 1, 1].map((ms) => plc.wait(ms).get(relay));
    expect(levels).toEqual([0, 1, 1, 0]);
  });

  scenario('the scan is counted and timed, and the points are shown', {
    st: 'D0 := 1;',
    cpu: { scan: '2500us', devices: { D: 40000 } },
    steps: [
      { scan: 800 },
      { expect: { SD420: 800, SD412: 2, SD520: [2, 500], SD524: [2, 500, 2, 500] } },
      { expect: { SD290: [8192, 8192], SD300: [256, 1024, 32768], 'SD308:dint': 40000 } },
    ],
  });

  scenario('SM213 reads the calendar', {
    st: 'D0 := 1;',
    clock: '2026-12-31T23:59:59',
    steps: [{ set: { SM213: 1 } }, { wait: '1001ms' }, { expect: { SD210: ['H2701', 'H0100', 0, 'H2005'] } }],
  });

  test('a timer keeps time across the wrap of the clock', () => {
    const plc = powerOn({ list: lines('LD SM400', 'OUT T0 K32000'), cpu: { scan: '100ms' } });
    expect(plc.wait(1_200_001).get('TN0')).toBe(12000);
  });
});

describe('a power cycle', () => {
  scenario('keeps latched devices and the levels of inputs, and clears the rest', {
    st: 'Y1 := X0; SET(M0, Y0);',
    cpu: { latch: ['D10-D11', 'C1-C1'] },
    modules: [{ name: 'memory', at: 'X40', buffer: 4 }],
    steps: [
      { set: { X0: 1, M0: 1, L0: 1, ZR40000: 7, D9: [1, 2, 3, 4], CN0: [5, 6], Z0: 3, 'U4\\G0': 9 } },
      { scan: 1 },
      { restart: true },
      { expect: { X0: 1, Y1: 0, M0: 0, L0: 1, ZR40000: 7, D9: [0, 2, 3, 0], CN0: [0, 6], Z0: 0, 'U4\\G0': 0 } },
      { scan: 1 },
      { expect: { Y0: [0, 1] } },
    ],
  });

  scenario('keeps retained labels, and gives the others their initial values', {
    st: 'VAR RETAIN kept : INT := 10; END_VAR VAR lost : INT := 20; END_VAR kept := kept + 1; lost := lost + 1;',
    steps: [{ scan: 3 }, { restart: true }, { scan: 1 }, { expect: { kept: 14, lost: 21 } }],
  });
});

describe('the virtual clock', () => {
  test('a wait covers its start and not its end, and `scan` ends when the next is due', () => {
    const plc = powerOn({ st: 'D0 := D0 + 1;', cpu: { scan: '10ms' } });
    expect([1, 9, 1].map((ms) => plc.wait(ms).get('D0'))).toEqual([1, 1, 2]);
    expect([plc.scan(2).get('D0'), plc.machine.nowUs]).toEqual([4, 40_000]);
  });

  scenario('an X that was set outlasts what the program writes; one that nothing feeds does not', {
    list: lines('LD X0', 'OUT M0', 'LD X100', 'OUT M1', 'LD SM400', 'RST X0', 'SET X100'),
    steps: [{ set: { X0: 1 } }, { scan: 2 }, { expect: { M0: [1, 1] } }],
  });

  scenario('a written Y reaches the field only at output refresh', {
    st: 'D0 := 1;',
    steps: [{ scan: 1 }, { set: { Y5: 1 } }, { expect: { Y5: 0 } }, { scan: 1 }, { expect: { K2Y0: 'H20' } }],
  });

  scenario('a module that is disconnected loses its inputs until it is back', {
    st: 'D0 := 1;',
    modules: [
      { name: 'cleared', at: 'X20', online: 'M0' },
      { name: 'held', at: 'X30', on_loss: 'hold' },
    ],
    steps: [
      { set: { X20: 1, X30: 1 } },
      { disconnect: 'cleared' },
      { disconnect: 'held' },
      { scan: 1 },
      { set: { X21: 1, X30: 0 } },
      { scan: 1 },
      { expect: { X20: [0, 0], X30: 1, M0: 0 } },
      { reconnect: 'cleared' },
      { reconnect: 'held' },
      { scan: 1 },
      { expect: { X20: [1, 1], X30: 0, M0: 1 } },
    ],
  });
});
