import { codesOf, powerOn } from '../../support/scenario';

const plantOf = (st: string) => powerOn({ st: ';', plant: { st } });

test('a lag covers 63 % of a step in T, and comes to rest at 0 with no fault', () => {
  const plc = plantOf('VAR l : LAG; u : REAL; END_VAR l(IN := u, T := T#100ms, START := 0.0);');
  plc.set({ 'plant.u': 100 }).wait(100);
  expect(plc.get('plant.l.OUT')).toBeCloseTo(100 * (1 - Math.exp(-1)), 2);
  plc.set({ 'plant.u': 0 }).wait(12_000);
  expect([plc.get('plant.l.OUT'), plc.machine.plantFault()]).toEqual([0, undefined]);
});

test('a slow lag moves although a REAL could not take its steps, and goes on from a value that is set', () => {
  const plc = plantOf('VAR l : LAG; END_VAR l(IN := 1001.0, T := T#1000s, START := 500.0);');
  expect(plc.get('plant.l.OUT')).toBeCloseTo(500, 2);
  plc.set({ 'plant.l.OUT': 1000 }).wait(10_000);
  expect(plc.get('plant.l.OUT')).toBeCloseTo(1000.01, 3);
});

test.each([0, 1, 250, 10_000])('a delay of %i ms is exact, for bits and for values', (ms) => {
  const plc = plantOf(`VAR b : DELAY_BIT; v : DELAY; on : BOOL; u : REAL := 7.0; END_VAR
    b(IN := on, T := T#${ms}ms, OUT => X0); v(IN := u, T := T#${ms}ms, START := 7.0);`);
  const state = () => [plc.get('X0'), plc.get('plant.v.OUT')];
  plc.wait(5).set({ 'plant.on': 1, 'plant.u': 2.5 }).scan().set({ 'plant.on': 0, 'plant.u': 7 });
  if (ms > 0) {
    plc.wait(ms - 1);
    expect(state()).toEqual([0, 7]);
    plc.scan();
  }
  expect(state()).toEqual([1, 2.5]);
  plc.scan();
  expect(state()).toEqual([0, 7]);
});

test('a long delay is right to one of its samples', () => {
  const plc = plantOf('VAR b : DELAY_BIT; END_VAR b(IN := TRUE, T := T#25s, OUT => X0);');
  expect([plc.wait(24_996).get('X0'), plc.wait(8).get('X0')]).toEqual([0, 1]);
});

test('a cylinder takes its time each way, and stands when blocked or when both valves are on', () => {
  const plc = plantOf(`VAR c : CYLINDER; out, back, jam : BOOL; END_VAR
    c(EXTEND := out, RETRACT := back, T_OUT := T#300ms, T_IN := T#100ms, BLOCKED := jam, RETRACTED => X0, EXTENDED => X1);`);
  const switches = () => plc.get('X0', 2);
  expect(switches()).toEqual([1, 0]);
  plc.set({ 'plant.out': 1 }).wait(150).set({ 'plant.jam': 1 }).wait(500);
  plc.set({ 'plant.jam': 0, 'plant.back': 1 }).wait(500);
  expect(plc.get('plant.c.POSITION')).toBeCloseTo(0.5, 5);
  plc.set({ 'plant.back': 0 }).wait(149);
  expect(switches()).toEqual([0, 0]);
  plc.scan();
  expect(switches()).toEqual([0, 1]);
  plc.set({ 'plant.out': 0, 'plant.back': 1 }).wait(100);
  expect(switches()).toEqual([1, 0]);
});

test('a tank fills and drains by the second, and no further than its limits', () => {
  const plc = plantOf(`VAR t : TANK; fill, drain : REAL; END_VAR
    t(INFLOW := fill, OUTFLOW := drain, CAPACITY := 200.0, START := 50.0);`);
  const state = () => ['VOLUME', 'LEVEL', 'EMPTY', 'FULL'].map((name) => plc.get(`plant.t.${name}`));
  plc.set({ 'plant.fill': 150, 'plant.drain': 50 }).wait(500);
  expect(state()).toEqual([100, 0.5, 0, 0]);
  plc.wait(1500);
  expect(state()).toEqual([200, 1, 0, 1]);
  plc.set({ 'plant.fill': 0, 'plant.drain': 400 }).wait(600);
  expect(state()).toEqual([0, 0, 1, 0]);
});

test('blocks that are given nothing raise no error', () => {
  const plc = plantOf('VAR a : LAG; b : DELAY; c : CYLINDER; d : TANK; END_VAR a(); b(); c(EXTEND := TRUE); d();');
  expect(plc.wait(5).machine.plantFault()).toBeUndefined();
});

test.each(['1ms', '7ms', '100ms'])(
  'with a scan of %s, UDCNT, SPD and a QD62 count every edge of an encoder',
  (scan) => {
    const plc = powerOn({
      cpu: { scan, pulse: 'extended' },
      modules: [{ name: 'count', at: 'X20', profile: 'qd62', channels: [{ a: 'X0', b: 'X1', mode: 'x4' }] }],
      st: 'UDCNT2(TRUE, X0, 32767, C0); SPD(TRUE, X0, 700, D0); Y24 := TRUE;',
      plant: { st: 'VAR e : ENCODER; speed : REAL; END_VAR e(SPEED := speed, A => X0, B => X1);' },
    });
    const counts = () => [plc.get('CN0'), plc.get('U2\\G2:dint'), plc.get('plant.e.EDGES')];
    plc.wait(700).set({ 'plant.speed': 200 }).wait(2100);
    expect(plc.get('D0')).toBe(140);
    plc.set({ 'plant.speed': 0 }).wait(700);
    expect(counts()).toEqual([420, 1680, 1680]);
    // Faster than it can go: it falls behind, and loses nothing.
    plc.set({ 'plant.speed': -500 }).wait(700).set({ 'plant.speed': 0 }).wait(1400);
    expect(counts()).toEqual([70, 280, 280]);
  },
);

test("the blocks' names are free in the controller, and a plant's own block wins", () => {
  expect(codesOf({ st: 'VAR t : TANK; END_VAR ;' })).toEqual(['unknown-type']);
  const plc = plantOf(`FUNCTION_BLOCK Tank VAR_OUTPUT n : INT; END_VAR n := 5; END_FUNCTION_BLOCK
    VAR t : Tank; dt : INT; END_VAR t(n => dt);`);
  expect(plc.get('plant.dt')).toBe(5);
});
