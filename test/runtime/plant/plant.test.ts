import { diagnosticsOf, powerOn } from '../../support/scenario';
import { VirtualGateway } from '../../support/virtual-gateway';

const modules = [
  { name: 'adc', at: 'X20', profile: 'q64ad', channels: [{}] },
  { name: 'dac', at: 'X30', profile: 'q62da', channels: [{}] },
];

const ON_A_BUS = `buses: {field: {type: modbus-tcp, host: 127.0.0.1, port: 1502}}
modules:
  - {name: adc, at: X20, bus: field, unit: 1, profile: q64ad, channels: [{input: 0}]}
  - {name: dac, at: X30, bus: field, unit: 2, profile: q62da, channels: [{holding: 0, safe: 100}]}
  - name: raw
    at: X40
    bus: field
    unit: 3
    buffer: 8
    map: [{g: 0, count: 2, input: 0}, {g: 2, count: 1, holding: 0, access: write, safe: 9}]
  - {name: memory, at: X50, buffer: 4}`;

describe('what a plant reaches', () => {
  test.each([
    ['Y10 := TRUE;', 'Y10 is an output'],
    ['Motor := TRUE;', 'Y10 is an output'],
    ['t(IN := TRUE, Q => Y11);', 'Y11 is an output'],
    ['K4Y0 := 1;', 'Y0 is an output'],
    ['X0 := MOVE_E(TRUE, TRUE, Y12);', 'Y12 is an output'],
    ['M0 := TRUE;', 'M0 is inside'],
    ['X0 := D5 > 1;', 'D5 is inside'],
    ['X0 := SM402;', 'SM402 is inside'],
    ['FOR D0 := 1 TO 2 DO ; END_FOR;', 'D0 is inside'],
    ['X0Z1 := TRUE;', 'An index'],
    ['@D0 := 1;', 'An index'],
    ['FD0 := 1;', 'A plant reaches only'],
    ['X20 := TRUE;', 'a signal of the module adc'],
    ['U2\\G0 := 1;', 'neither an input nor an output'],
    ['U3\\G1 := 1;', 'U3\\G1 is an output'],
    ['U7\\G0 := 1;', 'No module'],
    ['PLSY(TRUE, 10, 0, Y10);', 'PLSY is an instruction'],
  ])('%s is an error on its line', (statement, message) => {
    const found = diagnosticsOf({
      modules,
      st: 'VAR_GLOBAL Motor AT Y10 : BOOL; END_VAR ;',
      plant: { st: `VAR t : TON; END_VAR\n${statement}` },
    });
    expect(found).toContainEqual(
      expect.objectContaining({ severity: 'error', line: 2, message: expect.stringContaining(message) }),
    );
  });

  test('nor can a block of its own, or an initial value, write inside the controller', () => {
    const block = 'FUNCTION_BLOCK Meddler\nD0 := 1; END_FUNCTION_BLOCK VAR one : Meddler; END_VAR one();';
    for (const st of [block, 'VAR\nn AT D0 : INT := 5; END_VAR X0 := TRUE;'])
      expect(diagnosticsOf({ st: ';', plant: { st } })).toMatchObject([{ code: 'plant-access', line: 2 }]);
  });

  test('digits, arrays and runs of bits carry every point', () => {
    const plc = powerOn({
      st: 'VAR_GLOBAL Eyes AT X10 : ARRAY[1..3] OF BOOL; END_VAR K2Y0 := 16#A5;',
      plant: {
        st: `VAR i : INT; END_VAR K1X0 := K1Y0; FOR i := 1 TO 3 DO Eyes[i] := TRUE; END_FOR;
          X8 := INT_TO_BITARR(BITARR_TO_INT(Y0, 8), 8);`,
      },
    }).scan(2);
    expect([plc.get('K1X0'), plc.get('K1X10'), plc.get('K2X8')]).toEqual([5, 7, 0xa5]);
  });

  test('analog values pass as they would in the field', () => {
    const plc = new VirtualGateway(
      `${ON_A_BUS}\nplant: {st: 'U2\\G11 := U3\\G1; U4\\G0 := U4\\G2; U5\\G0 := 3;'}`,
      'U3\\G0 := 0; Y39 := SM402; Y31 := M0; U3\\G1 := 9000; U4\\G2 := 50;',
    );
    const inputs = () => {
      plc.machine.scan(3);
      return ['U2\\G11', 'U4\\G0', 'U5\\G0'].map((name) => plc.get(name));
    };
    expect(inputs()).toEqual([100, 50, 3]);
    plc.set('M0', 1);
    expect(inputs()).toEqual([4000, 50, 3]);
    plc.machine.setMode('stop');
    expect(inputs()).toEqual([100, 9, 3]);
    for (const module of [0, 2]) plc.machine.setConnected(module, false);
    expect(inputs()).toEqual([0, 0, 3]);
  });
});

test('it runs in STOP, where it sees the outputs safe, and outlives a reset with its timers', () => {
  const plc = powerOn({
    st: 'Y0 := TRUE;',
    plant: { st: 'VAR t : TON; END_VAR t(IN := TRUE, PT := T#1h); X0 := Y0; X1 := REAL_TIME;' },
  });
  expect(plc.scan(10).get('X0', 2)).toEqual([1, 0]);
  plc.machine.setMode('stop');
  expect(plc.scan(10).get('X0')).toBe(0);
  plc.machine.restart();
  expect(plc.scan(10).get('plant.t.ET')).toBe(30);
});

test("it leaves the controller's timers alone", () => {
  const st = 'VAR t : TON; END_VAR t(IN := TRUE, PT := T#1h); OUT_T(TRUE, TC0, 999);';
  const [alone, beside] = [undefined, { st: 'X0 := TRUE;' }].map((plant) =>
    powerOn({ st, plant, cpu: { scan: '10ms' } }).wait(1005),
  );
  expect([beside.get('t.ET'), beside.get('TN0')]).toEqual([alone.get('t.ET'), 10]);
});

test('a write takes an input from the plant, through a reset too, until it is released', () => {
  const plc = powerOn({ modules, st: ';', plant: { st: 'X0 := TRUE; X1 := TRUE; X2 := TRUE; U2\\G11 := 500;' } });
  const inputs = () => [plc.scan(2).get('K1X0'), plc.get('U2\\G11')];
  plc.set({ X0: 0, X1: 0, 'U2\\G11': 7 }).machine.restart();
  expect(inputs()).toEqual([4, 7]);
  const x1 = { ...plc.project.layout.devices.X, type: { kind: 'BOOL' }, shape: 1, detail: 0 } as const;
  expect(plc.machine.releaseInputs([{ ...x1, address: x1.address + 1 }])).toEqual(['X1']);
  expect(inputs()).toEqual([6, 7]);
  expect(plc.machine.releaseInputs('all')).toEqual(['X0', 'U2\\G11']);
  expect(inputs()).toEqual([7, 500]);
});

test.each([
  ['n := 1 / n;', /:3: error 4100/],
  ['WHILE TRUE DO n := n + 1; END_WHILE;', /:3: a loop did not end/],
])('%s stops the plant, names its line, and leaves the controller running', (statement, message) => {
  const st = `VAR n, i : INT; END_VAR FOR i := 1 TO 2 DO X0 := NOT Y0; END_FOR;\nIF Y0 THEN\n${statement} END_IF;`;
  const plc = powerOn({ st: 'Y0 := M0;', plant: { st } }).scan(2);
  expect(plc.machine.plantFault()).toBeUndefined();
  plc.set({ M0: 1 }).scan(5);
  expect(plc.machine.plantFault()).toMatchObject({ line: 3, message: expect.stringMatching(message) });
  expect([plc.get('X0'), plc.machine.status().mode]).toEqual([1, 'run']);
});

test('a name that the plant lacks gets a hint, and a plant must be ST with statements', () => {
  const plc = powerOn({ st: ';', plant: { st: 'VAR level : INT; END_VAR level := 1;' } });
  expect(() => plc.get('plant.levle')).toThrow(/no label levle.*level/);
  for (const plant of ['plant.il', { st: 'VAR n : INT; END_VAR' }, { file: 'a.st', st: ';' }])
    expect(diagnosticsOf({ st: ';', plant })).toMatchObject([{ code: 'invalid-value' }]);
});
