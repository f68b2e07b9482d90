import { describeError } from '../../../gateway/project/cpu-error';
import { wordsIn } from '../../../runtime/cpus/memory-map';
import { PeerSide } from '../../../runtime/cpus/peer-image';
import { createRig } from '../../support/rig';
import { diagnosticsOf, powerOn, resultOf, scenario } from '../../support/scenario';
import { list } from '../../support/waveforms';

const url = 'mc://127.0.0.1:5008';
const two = (peer = {}, common = {}) => ({ cpus: { self: 1, peers: { 2: { url, ...peer } }, ...common } });
const COPY = 'D0 := U3E1\\G2048;';
/** Ready, stale, lost and error of CPU 2. */
const relays = (SM221: number, SM225: number, SM241: number, SM245: number) => ({ SM221, SM225, SM241, SM245 });
const STOPPED = { 'U3E1\\G31': 0x22 };
const FAILED = { 'U3E1\\G1': 4101, 'U3E1\\G31': 0x42 };

describe('programs', () => {
  scenario('read any CPU and write their own, by device, label, index and address', {
    ...two(),
    st: `VAR_GLOBAL Far AT U3E1\\G20000 : ARRAY[0..3] OF DINT; END_VAR
      U3E0\\G10000 := U3E1\\G2048 + 1; U3E0\\G2048.3 := U3E1\\G2049.1;
      Z0 := 1; D0 := U3E0Z0\\G3000; D2 := DINT_TO_INT(Far[3]);
      ADRSET(TRUE, U3E1\\G2049, D10); D3 := @D10;`,
    steps: [
      { set: { 'U3E1\\G2048': [7, 2], 'U3E1\\G3000': 5, 'U3E1\\G20006': 6 } },
      { scan: 1 },
      { expect: { 'U3E0\\G10000': 8, 'U3E0\\G2048': 8, D0: 5, D2: 6, D3: 2, SD393: 2, SD395: 1, SM220: 1, SM0: 0 } },
    ],
  });

  test.each([
    ['MOV U3E1\\G2048Z0 D0', 2],
    ['MOV U3E1\\G2048Z0 D0', -1],
    ['BMOV U3E1\\G2048 D0 Z0', 3],
    ['MOV U3E0Z0\\G2050 D0', 1],
    ['MOV K1 U3E0\\G2048Z0', -1],
    ['MOV K1 U3E0\\G4095Z0', 1],
  ])('%s with Z0 = %i leaves what is refreshed or writable, and is error 4101', (line, Z0) => {
    const plc = powerOn({ ...two({ ranges: 'G2048-G2049' }), list: list(`LD SM400, ${line}`) });
    expect(plc.set({ Z0 }).scan().get('SD0')).toBe(4101);
  });

  scenario('auto refresh copies from a peer before the scan, and to the own memory at END', {
    ...two({ auto_refresh: [{ g: 4000, count: 2, to: 'W0' }] }, { auto_refresh: [{ g: 10000, from: 'D5' }] }),
    st: 'D5 := W0 + W1;',
    steps: [
      { set: { 'U3E1\\G4000': [3, 4] } },
      { scan: 1 },
      { expect: { 'U3E0\\G10000': 7 } },
      { disconnect: 'cpu2' },
      { scan: 1 },
      { expect: { W0: [0, 0], 'U3E0\\G10000': 0 } },
    ],
  });

  scenario("a reset clears the own memory, and nothing of a peer's", {
    ...two(),
    st: ';',
    steps: [
      { set: { 'U3E0\\G2048': 1, 'U3E1\\G2048': 2, 'cpu2.D0:dint': 80000, 'cpu2.X0': 1 } },
      { restart: true },
      { expect: { 'U3E0\\G2048': 0, 'U3E1\\G2048': 2, 'cpu2.D0:dint': 80000, 'cpu2.K1X0': 1, D0: 0, X0: 0 } },
    ],
  });
});

describe('check', () => {
  const rangesOf = (st: string, peer = {}) =>
    powerOn({ ...two(peer), st }).project.layout.cpus[1].ranges.map(({ first, count }) => [first, first + count - 1]);
  const [information, user, fast] = [
    [0, 31],
    [2048, 2495],
    [10000, 10479],
  ];

  test.each([
    [';', [information, user, fast]],
    ['DFRO(TRUE, H3E1, 3000, 5, D0);', [information, user, [3000, 3009], fast]],
    ['BMOV(TRUE, U3E1\\G2490, 20, D0);', [information, [2048, 2509], fast]],
    ['VAR_GLOBAL A AT U3E1\\G12000 : DINT; END_VAR ;', [information, user, fast, [12000, 12001]]],
    ['FROM(TRUE, H3E1, 4000, D1, D0);', [information, user, [4000, 4095], fast]],
    ['D0 := U3E1\\G11000Z0;', [information, user, [10000, 24335]]],
    ['FROM(TRUE, H3E0, 3000, 5, D0); U3E0\\G4000 := 1;', [information, user, fast]],
  ])('refreshes what %s reads', (st, ranges) => expect(rangesOf(st)).toEqual(ranges));

  test('keeps to the ranges that the project names', () => {
    expect(rangesOf(';', { ranges: ['G3000-G3009', 'G3010'] })).toEqual([information, [3000, 3010]]);
    expect(rangesOf(';', { ranges: [] })).toEqual([]);
  });

  test.each([
    [two(), 'U3E1\\G2048 := 1;', 'only CPU 2 writes its shared memory'],
    [two(), 'INC(TRUE, U3E1\\G2048Z0);', 'only CPU 2 writes its shared memory'],
    [two(), 'U3E0\\G2047.0 := TRUE;', 'a program writes only G2048-G4095, G10000-G24335'],
    [two({}, { auto_refresh: { g: 2049, from: 'D0' } }), 'DMOV(TRUE, 1, U3E0\\G2048);', 'auto_refresh writes there'],
    [two({ ranges: 'G2048' }), 'FROM(TRUE, H3E1, 2048, 2, D0);', 'what is refreshed of CPU 2 is G0-G31, G2048.'],
    [two({ ranges: 'G2048' }), 'D0 := U3E1\\G2049;', 'G2049 of CPU 2 cannot be read'],
    [two(), 'FROM(TRUE, H3E1, D1, 1, D0);', 'so G0-G4095, G10000-G24335 of CPU 2 are refreshed'],
    [two({ ranges: 'G4000-G5000' }), ';', 'a range within G0-G4095, G10000-G24335'],
    [two({ url: '127.0.0.1' }), ';', 'an address such as mc://'],
    [two({ every: '1s', timeout: '1s' }), ';', 'must be longer than every'],
    [two({ auto_refresh: { g: 2048, from: 'D0' } }), ';', 'Write to here'],
    [two({}, { auto_refresh: { g: 0, from: 'D0' } }), ';', 'not within G2048-G4095'],
    [{ cpus: { self: 2, peers: { 2: url } } }, ';', 'CPU 2 is this one'],
    [{ cpus: { self: 1, peers: { 5: url } } }, ';', '1 to 4'],
    [{ cpus: { self: 1, peers: { 2: url, 3: url } } }, ';', 'already taken'],
    [{ ...two(), modules: [{ name: 'cpu2', at: 'X20', buffer: 1 }] }, ';', 'already taken'],
  ])('%j with %s: %s', (keys, st, message) => {
    expect(diagnosticsOf({ ...keys, st }).map((each) => each.message)).toContainEqual(expect.stringContaining(message));
  });

  test.each([
    [{ expect: { 'U3E1\\G3000': 0 } }, 'See cpus.peers.2.ranges'],
    [{ expect: { 'U3E2\\G2048': 0 } }, 'cpus has no CPU 3'],
    [{ set: { 'cpu3.D0': 1 } }, 'cpus.peers has no CPU 3'],
    [{ set: { 'U3E0\\G31': 1 } }, 'can be written'],
  ])('a scenario cannot %j', async (step, message) => {
    const result = await resultOf({ ...two(), st: ';', steps: [step, { expect: { D0: 0 } }] });
    expect(result.message).toContain(message);
  });
});

describe('a peer that is not running', () => {
  const live = [
    { set: { 'U3E1\\G2048': 7 } },
    { scan: 1 },
    { expect: { D0: 7, ...relays(1, 0, 0, 0), SD397: -32768 } },
  ];

  for (const [on_loss, D0] of [
    [undefined, 0],
    ['hold', 7],
  ]) {
    scenario(`lost with on_loss ${on_loss} reads ${D0}, and rejoins`, {
      ...two({ on_loss }),
      st: COPY,
      steps: [
        ...live,
        { disconnect: 'cpu2' },
        { set: { 'U3E1\\G2048': 8 } },
        { scan: 1 },
        { expect: { D0, ...relays(0, 1, 1, 1), 'U3E1\\G0': 0, 'SD397:word': 0x800f, SM0: 0 } },
        { reconnect: 'cpu2' },
        { scan: 1 },
        { expect: { D0: 8, ...relays(1, 0, 0, 0), 'U3E1\\G0': 1 } },
      ],
    });
  }

  for (const [keys, set, expect] of [
    [{}, STOPPED, { D0: 7, ...relays(1, 1, 0, 0), 'SD397:word': 0x8002 }],
    [{ on_stop: 'clear' }, STOPPED, { D0: 0, 'U3E1\\G31': 0x22 }],
    [{ on_loss: 'stop' }, STOPPED, { D0: 7, SD0: 0 }],
    [{}, FAILED, { D0: 0, ...relays(1, 1, 0, 1), 'U3E1\\G1': 4101, 'SD397:word': 0x8082 }],
    [{ on_loss: 'stop' }, FAILED, { SD0: 7000, SM203: 1 }],
    [{ on_loss: 'stop' }, { ...FAILED, 'U3E1\\G1': 7000 }, { D0: 0, SD0: 0 }],
  ]) {
    scenario(`${JSON.stringify(set)} with ${JSON.stringify(keys)}`, {
      ...two(keys),
      st: COPY,
      steps: [...live, { set }, { scan: 1 }, { expect }],
    });
  }

  test('on_loss stop names the peer', () => {
    const { machine, project } = powerOn({ ...two({ on_loss: 'stop' }), st: COPY });
    machine.peers.get(2).setConnected(false);
    machine.scan(1);
    expect(describeError(machine.status().error, project)).toMatch(/another CPU is lost.*\(CPU 2\)/);
  });
});

describe('a real peer', () => {
  function start(peer = {}, common = {}) {
    const written = { ...two(peer, common), st: `${COPY} D1 := D1 + 1;` };
    const rig = createRig(written, { cpus: powerOn(written).project.plan.cpus });
    const side = new PeerSide(rig.shared.peers[0]);
    const publish = (value: number) =>
      side.publish(new Uint8Array(new Uint16Array(wordsIn(side.ranges)).fill(value, 32).buffer));
    return { rig, side, publish };
  }

  test('holds back the first scan until the first try has ended', () => {
    const { rig, side, publish } = start();
    rig.run(10);
    expect(['D1', 'U3E0\\G31', 'SM225'].map(rig.peek)).toEqual([0, 4, 1]);
    side.lose();
    rig.run(2);
    expect(['D1', 'U3E0\\G31', 'SM241'].map(rig.peek)).toEqual([2, 0, 1]);
    publish(9);
    rig.run();
    expect(['D0', 'SM241', 'SM225'].map(rig.peek)).toEqual([9, 0, 0]);
  });

  test('with no shared memory is kept alive by its empty blocks', () => {
    const written = { ...two({ timeout: '10ms', ranges: [] }), st: ';' };
    const rig = createRig(written, { cpus: powerOn(written).project.plan.cpus });
    const side = new PeerSide(rig.shared.peers[0]);
    for (let round = 0; round < 3; round++) {
      side.publish(new Uint8Array());
      rig.run(20);
      expect(rig.peek('SM241')).toBe(0);
    }
  });

  test('counts as lost when the main thread brings no block and no word of a loss', async () => {
    const { rig, publish } = start({ timeout: '10ms' });
    publish(9);
    rig.run(28);
    expect(['D0', 'SM241'].map(rig.peek)).toEqual([9, 0]);
    rig.run(5);
    expect(['D0', 'SM241'].map(rig.peek)).toEqual([0, 1]);
    await rig.setMode('reset');
    rig.run();
    expect(['D0', 'SM241'].map(rig.peek)).toEqual([0, 1]);
    publish(8);
    rig.run();
    expect(['D0', 'SM241'].map(rig.peek)).toEqual([8, 0]);
  });

  test.each([
    [true, [1, 0]],
    [false, [0, 7000]],
  ])('with on_loss stop is awaited for start_wait (it comes: %s)', (comes, expected) => {
    const { rig, side, publish } = start({ on_loss: 'stop' }, { start_wait: '20ms' });
    side.lose();
    rig.run(20);
    expect(['D1', 'SD0'].map(rig.peek)).toEqual([0, 0]);
    if (comes) publish(1);
    rig.run();
    expect(['D1', 'SD0'].map(rig.peek)).toEqual(expected);
  });

  test('has a copy that nothing else can write', async () => {
    const { rig, publish } = start();
    publish(1);
    await expect(rig.write({ D5: 1, 'U3E1\\G2048': 2 })).rejects.toMatchObject({ reason: 'shared-memory', item: 1 });
    expect(rig.peek('D5')).toBe(0);
  });
});
