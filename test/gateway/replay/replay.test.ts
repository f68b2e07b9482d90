import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { RecordingWriter } from '../../../gateway/recording/writer';
import { replay } from '../../../gateway/replay/replay';
import { VcdWriter } from '../../../gateway/scenarios/reports/vcd';
import { RecordedMachine } from '../../support/recorded-machine';
import { projectOf } from '../../support/virtual-gateway';

const folder = mkdtempSync(join(tmpdir(), 'rungate-'));
let files = 0;
const newPath = () => join(folder, `${++files}.rec`);
afterAll(() => rmSync(folder, { recursive: true }));

const IO = `
board: sim
gpio: {pins: {X0: {line: GPIO17}, X4: {line: GPIO5}, X5: {line: GPIO6}, X6: {line: GPIO23, interrupt: {pointer: I0, edge: rising}}, Y10: {line: GPIO16}}}
buses: {net: {type: modbus-tcp, host: 127.0.0.1}}
modules:
  - {name: tank, at: X20, bus: net, unit: 1, profile: q64ad, online: M900, channels: [{input: 0}]}
  - {name: valve, at: X30, bus: net, unit: 2, profile: q62da, channels: [{holding: 0}]}
`;
const HANDLERS = `
  - {name: TIMED, run: fixed, every: 7ms, st: 'D20 := D20 + 1; Y20 := D20.2;'}
  - {name: EDGE, run: interrupt, pointer: I0, st: 'D21 := D21 + 1; Y21 := D21.0;'}
  - {name: SLOW, run: low-speed, st: 'D22 := D22 + 1; Y22 := D22.4;'}`;
const MAIN = `
VAR CONSTANT BATCH : INT := 30; END_VAR
VAR_GLOBAL Limit : INT := 500; Lamp AT Y10 : BOOL; END_VAR
VAR Delay : TON; Rate : INT; Presses : INT; END_VAR
EI(TRUE);
DUTY(SM402, 3, 4, SM420);
Delay(IN := NOT Delay.Q, PT := T#37ms);
IF Delay.Q THEN Y11 := NOT Y11; END_IF;
OUT_T(NOT TS0, TC0, 1);
Y12 := TS0;
Y13 := SM410 XOR SM420 XOR SM415;
IF LDP(TRUE, X0) THEN Presses := Presses + 1; END_IF;
Y14 := Presses MOD 3 = 1;
UDCNT1(TRUE, X4, BATCH, C0);
Y15 := CS0;
RST(CS0, C0);
SPD(TRUE, X4, 50, Rate);
Y16 := Rate > 12;
PWM(X0, 5, 20, Y17);
Y18 := Y17;
FROM(M900, H2, 11, 1, D0);
Lamp := D0 > Limit;
TO(TRUE, D0 / 2, H3, 1, 1);
Y19 := M900;
Y1A := DX0;
COM(TRUE);
Y1B := M5;
`;

const build = (st: string, handlers = HANDLERS, io = IO) => projectOf(io, st, handlers);
const original = build(MAIN);
const changed = (from: string, to: string) => build(MAIN.replace(from, to));

function shake(machine: RecordedMachine, ms: number) {
  machine.run(ms, () => {
    machine.set({ X4: machine.random(2) });
    if (machine.random(40) === 0) machine.set({ X0: machine.random(2), X6: machine.random(2) });
    if (machine.random(25) === 0) machine.set({ 'U2\\G11': machine.random(1000) });
  });
}

test('a recording of a given length ends then, though its recorder comes late and the buffer overflows after it', async () => {
  const [machine, path] = [new RecordedMachine(original), newPath()];
  await machine.record(path, 16, 50_000);
  shake(machine, 1000);
  await machine.finish();
  const result = replay(path, original);
  expect(result).toMatchObject({ difference: null, gaps: [], cutShort: false });
  expect(result.endUs).toBeGreaterThan(45_000);
  expect(result.endUs).toBeLessThanOrEqual(50_000);
});

test('a recording of a stopped CPU does not vouch for a program', async () => {
  const [machine, path] = [new RecordedMachine(original), newPath()];
  machine.controller.modes.request('stop');
  await machine.record(path);
  shake(machine, 20);
  await machine.finish();
  expect(() => replay(path, original)).toThrow('nothing was compared');
});

describe('a recording that begins in mid-run', () => {
  const path = newPath();
  let writtenUs: number;

  beforeAll(async () => {
    const machine = new RecordedMachine(original);
    const { controller, clock } = machine;
    shake(machine, 333);
    machine.set({ X0: 1, X4: 0, X6: 0 });
    machine.run(9);
    await machine.record(path);
    shake(machine, 400);
    machine.set({ M5: 1, Limit: 200 });
    writtenUs = clock.us - machine.originUs;
    shake(machine, 100);
    await machine.drain();
    machine.force('X', 0, 1);
    machine.force('Y', 0x10, 1);
    machine.modules[0].setState('lost');
    shake(machine, 50);
    machine.modules[0].setState('online');
    for (const mode of ['pause', 'run', 'stop', 'run', 'reset'] as const) {
      shake(machine, 60);
      controller.modes.request(mode);
    }
    shake(machine, 150);
    await machine.finish();
  });

  test('shows no difference against the same programs, though scans were late and skipped', () => {
    const result = replay(path, original);
    expect(result).toMatchObject({ difference: null, gaps: [], cutShort: false });
    expect(result.scans).toBeGreaterThan(600);
    const text = readFileSync(path, 'utf8');
    for (const y of '10 11 12 13 14 15 16 18 19 1A 1B 20 21 22'.split(' ')) expect(text).toContain(`out Y${y} 1`);
    for (const line of ['count', 'interrupt', 'break-in', 'force X0 1', 'mode reset', 'in U2\\fault 1412', 'edge X4'])
      expect(text).toContain(`\n${line}`);
  });

  test('shows none when the change moves every label and touches no output', () => {
    const moved = MAIN.replace('VAR_GLOBAL', 'VAR_GLOBAL Spare : ARRAY[0..9] OF DINT;').replace(
      'EI(',
      'PLS(X0, M70); EI(',
    );
    expect(replay(path, build(moved)).difference).toBeNull();
  });

  test('gives the first scan after an outside write as the time of the difference that it causes', () => {
    const { difference } = replay(path, changed('Y1B := M5', 'Y1B := FALSE'));
    expect(difference?.outputs).toEqual([{ name: 'Y1B', recorded: 1, replayed: 0 }]);
    expect(Number(difference?.atUs) - writtenUs).toBeGreaterThan(0);
    expect(Number(difference?.atUs) - writtenUs).toBeLessThan(5000);
  });

  test.each([
    ['a threshold', 'D0 > Limit', 'D0 > Limit + 400', { name: 'Y10', label: 'Lamp', recorded: 1, replayed: 0 }],
    ['a delay', 'T#37ms', 'T#39ms', { name: 'Y11' }],
    ['the constant of a running counter', ':= 30', ':= 33', { name: 'Y15', recorded: 1, replayed: 0 }],
    ['a train', '5, 20', '6, 20', { name: 'Y17', recorded: 'PWM 5 ms of 20 ms', replayed: 'PWM 6 ms of 20 ms' }],
    ['an analog output', 'D0 / 2', 'D0 / 3', { name: 'U3\\G1' }],
    ['an error', 'Y1B := M5;', 'Y1B := M5; IF M5 THEN D9 := 1 / D8; END_IF;', { name: 'CPU', recorded: 'RUN' }],
  ])('finds %s that has changed', (_, from, to, output) => {
    expect(replay(path, changed(from, to)).difference?.outputs).toMatchObject([output]);
  });

  test('feeds a counter that had no like from the edges, and says so', () => {
    const { difference, notes } = replay(path, changed('Y1B := M5', 'SPD(TRUE, X4, 30, D40); Y1B := D40 > 2'));
    expect(difference?.outputs).toEqual([{ name: 'Y1B', recorded: 0, replayed: 1 }]);
    expect(Math.floor(Number(difference?.atUs) / 10_000)).toBe(3);
    expect(notes.join()).toContain('The SPD on X4 had no like in the recording, so it counts the recorded edges');
  });

  test('runs a timed program on its new period', () => {
    const { difference, notes } = replay(path, build(MAIN, HANDLERS.replace('7ms', '70ms')));
    expect(difference?.outputs).toMatchObject([{ name: 'Y20' }]);
    expect(notes.join()).toContain('another period');
  });

  test('charts the recorded and the replayed value', () => {
    const chart = newPath();
    const vcd = new VcdWriter(chart);
    vcd.close(replay(path, changed('D0 > Limit', 'FALSE'), vcd).endUs);
    expect(readFileSync(chart, 'utf8')).toMatch(/ Y10_Lamp \$end[^]* Y10_Lamp_replayed \$end/);
  });

  describe('when its file', () => {
    const edited = (edit: (text: string) => string) => {
      const copy = newPath();
      writeFileSync(copy, edit(readFileSync(path, 'utf8')));
      return () => replay(copy, original);
    };

    test('was cut short, is replayed as far as it is whole', () => {
      const { cutShort, difference, comparedUs } = edited((text) => text.slice(0, -500))();
      expect({ cutShort, difference, ms: Math.round(comparedUs / 10_000) * 10 }).toEqual({
        cutShort: true,
        difference: null,
        ms: 500,
      });
    });

    test('is damaged, newer or foreign, is refused with the line', () => {
      expect(edited((text) => text.replace('out Y11 1', 'out Y11 0'))).toThrow(
        /\.rec:\d+: lines \d+ to \d+ are damaged/,
      );
      expect(edited((text) => text.replace('recording 1', 'recording 2'))).toThrow(':1: the recording has format 2');
      expect(edited(() => '')).toThrow(':1: this is not a recording');
      expect(edited((text) => text.slice(0, 30))).toThrow('ends before its first scan');
      expect(() => replay(path, projectOf(''))).toThrow(':2: it was made with other device sizes or modules');
    });

    test.each([
      ['in Q7 1', '"Q7" is no address'],
      ['scan -5', '"-5" is no time'],
      ['scan 5', '"scan" comes before any "state" line'],
      ['state {}', 'clockUs: '],
      ['memory 0 AAAA', 'its bytes cannot be unpacked'],
    ])('has the sealed line %s, is refused', (line, why) => {
      const copy = newPath();
      const writer = new RecordingWriter(copy, false);
      writer.append([readFileSync(path, 'utf8').split('\n')[1], line]);
      writer.close();
      expect(() => replay(copy, original)).toThrow(`${copy}:3: ${why}`);
    });
  });
});

test('a full buffer, an online change and the watchdog each leave a gap, after which the replay goes on', async () => {
  const [machine, path] = [new RecordedMachine(original), newPath()];
  const goOn = async () => {
    for (let round = 0; round < 4; round++) {
      shake(machine, 10);
      await machine.drain();
    }
  };
  await machine.record(path, 4);
  shake(machine, 400);
  await goOn();
  machine.reload(changed('EI(', 'D50 := 1; EI('));
  await goOn();
  machine.controller.status.trip();
  await goOn();
  machine.controller.modes.request('reset');
  machine.set({ M5: 1 });
  await goOn();
  await machine.finish();
  const { gaps, difference } = replay(path, original);
  expect(gaps.map(({ cause }) => cause)).toEqual(['overflow', 'reload', 'watchdog']);
  expect(Number(gaps[0].toUs) - gaps[0].fromUs).toBeGreaterThan(200_000);
  expect(difference).toBeNull();
  expect(replay(path, changed('Y1B := M5', 'Y1B := FALSE')).difference?.atUs).toBeGreaterThan(Number(gaps[2].toUs));
});

test('a write made during input refresh, as a train of the rig makes it, is seen by the same scan', async () => {
  const [machine, path] = [new RecordedMachine(original), newPath()];
  await machine.record(path);
  jest.spyOn(machine.controller.io.trains, 'follow').mockImplementation((isRefresh) => {
    if (isRefresh) machine.set({ M5: machine.random(2) });
  });
  shake(machine, 40);
  await machine.finish();
  expect(readFileSync(path, 'utf8')).toContain('\nput M5 1 0 1 01\n');
  expect(replay(path, original).difference).toBeNull();
});

test('a lost module stops the replay where it stopped the CPU', async () => {
  const project = build(MAIN, HANDLERS, IO.replace('online: M900', 'online: M900, on_loss: stop'));
  const [machine, path] = [new RecordedMachine(project), newPath()];
  await machine.record(path);
  shake(machine, 30);
  machine.modules[0].setState('lost');
  shake(machine, 30);
  await machine.finish();
  expect(readFileSync(path, 'utf8')).toMatch(/\nhalt 0\n[^]*cpu stop error\n/);
  expect(replay(path, project)).toMatchObject({ difference: null, gaps: [] });
});
