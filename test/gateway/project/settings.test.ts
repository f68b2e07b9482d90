import fc from 'fast-check';
import { FileDiagnostics } from '../../../gateway/project/file-diagnostics';
import { projectSchema } from '../../../gateway/project/schema';
import { readSettings } from '../../../gateway/project/settings';
import { wiringOf } from '../../../gateway/project/wiring';
import { parseYaml } from '../../../gateway/project/yaml/document';
import { validate } from '../../../gateway/project/yaml/validate';
import { DEFAULT_CPU_SETTINGS } from '../../../runtime/settings';

function read(text: string) {
  const diagnostics = new FileDiagnostics();
  const root = parseYaml('line/rungate.yaml', text, diagnostics);
  const file = root && validate(root, projectSchema, diagnostics);
  const settings = file && readSettings(file, undefined, diagnostics);
  const found = diagnostics.sorted().map(({ line, column, code, message }) => `${line}:${column} ${code} ${message}`);
  return { settings, found };
}

function settingsOf(text: string) {
  const { settings, found } = read(text);
  expect(found).toEqual([]);
  return settings;
}

const FULL = `
format: 1
name: 0123
board: rpi5
cpu:
  scan: free
  watchdog: 1s
  on_error: continue
  start: previous
  after_crash: run
  snapshot: 5s
  pulse: extended
  timers: {low: 10ms, high: 100us}
  devices: {D: 13312, ST: 16}
  latch: [D1000-D1999, C0-C15]
  local: M10-M19
  string_encoding: utf-8
gpio:
  backend: chardev
  pins:
    X1E3: {line: GPIO17, pull: up, invert: on, debounce: 5ms}
    X1: {line: GPIO22, interrupt: {pointer: I0, edge: falling}}
    Y10: {line: GPIO27, safe: 1, open_drain: yes}
    Y11: GPIO4
buses:
  rs485: {type: modbus-rtu, port: /dev/ttyUSB0, baud: 9600, parity: none, stop_bits: 2}
  plant: {type: modbus-tcp, host: 127.0.0.1, port: 1502, timeout: 50ms, retries: 0}
modules:
  - name: remote
    at: X20
    bus: RS485
    unit: 010
    buffer: 64
    online: M900
    on_loss: hold
    map:
      - {x: 0, count: 17, discrete: 0}
      - {y: 1, count: 2, coil: H10}
      - {g: 1, count: 2, holding: 100, access: write, safe: -1}
  - {name: local, at: X40}
`;

test('every key reaches its setting', () => {
  const { name, board, cpu, gpio, buses, modbusModules, plan, layout } = settingsOf(FULL);
  expect([name, board]).toEqual(['0123', 'rpi5']);
  expect(cpu).toEqual({
    scanUs: 0,
    watchdogUs: 1_000_000,
    onError: 'continue',
    start: 'previous',
    afterCrash: 'run',
    snapshotUs: 5_000_000,
    pulse: 'extended',
    lowTimerUs: 10_000,
    highTimerUs: 100,
    points: { ...DEFAULT_CPU_SETTINGS.points, D: 13312, ST: 16 },
    latch: [
      { device: 'D', first: 1000, count: 1000 },
      ...['CS', 'CC', 'CN'].map((device) => ({ device, first: 0, count: 16 })),
    ],
    local: [{ device: 'M', first: 10, count: 10 }],
    stringEncoding: 'utf-8',
  });
  expect(gpio).toEqual({
    backend: 'chardev',
    pins: [
      { direction: 'input', point: 0x1e3, line: 'GPIO17', pull: 'up', invert: true, debounceUs: 5000 },
      { direction: 'input', point: 1, line: 'GPIO22', invert: false, debounceUs: 0 },
      { direction: 'output', point: 16, line: 'GPIO27', invert: false, openDrain: true, safe: 1 },
      { direction: 'output', point: 17, line: 'GPIO4', invert: false, openDrain: false, safe: 0 },
    ],
  });
  expect(buses).toEqual([
    {
      name: 'rs485',
      type: 'modbus-rtu',
      port: '/dev/ttyUSB0',
      baud: 9600,
      parity: 'none',
      stopBits: 2,
      timeoutUs: 100_000,
      retries: 2,
    },
    { name: 'plant', type: 'modbus-tcp', host: '127.0.0.1', port: 1502, timeoutUs: 50_000, retries: 0 },
  ]);
  expect(modbusModules).toMatchObject([{ name: 'remote', bus: 'rs485', unit: 10 }]);
  expect(modbusModules[0].map[1]).toEqual({
    area: 'y',
    offset: 1,
    count: 2,
    table: 'coil',
    address: 16,
    access: 'write',
  });
  expect(plan).toMatchObject({
    inputs: [{ x: 0x1e3 }, { x: 1, interrupt: { pointer: 0, edge: 'falling' } }],
    outputs: [
      { y: 16, safe: 1 },
      { y: 17, safe: 0 },
    ],
    modules: [
      {
        head: 32,
        points: 32,
        bufferWords: 64,
        onBus: true,
        onLoss: 'hold',
        online: { address: layout.devices.M.address + 900 },
      },
      { head: 64, points: 16, bufferWords: 0, onBus: false, onLoss: 'clear', runs: [] },
    ],
  });
  expect(plan.modules[0].runs[2]).toEqual({ area: 'G', offset: 1, count: 2, access: 'write', safe: -1 });
  const { X, Y } = wiringOf(plan);
  expect([X.get(1), X.get(0x30), X.get(0x31), X.get(0x4f), Y.get(0x20), Y.get(0x22)]).toEqual([
    'pin',
    'bus',
    undefined,
    'local',
    undefined,
    'bus',
  ]);
});

test('letter case and line ends change nothing', () => {
  const shouted = settingsOf(FULL.toUpperCase().replaceAll('\n', '\r\n'));
  expect(JSON.stringify(shouted).toUpperCase()).toBe(JSON.stringify(settingsOf(FULL)).toUpperCase());
});

test('empty sections give the defaults, and the folder gives the name', () => {
  const { name, board, cpu, gpio, plan } = settingsOf('cpu:\ngpio:\n  pins:\nmodules: ~\nbuses:');
  expect({ name, board, cpu, gpio, plan }).toEqual({
    name: 'line',
    board: 'auto',
    cpu: DEFAULT_CPU_SETTINGS,
    gpio: { backend: 'auto', pins: [] },
    plan: { inputs: [], outputs: [], modules: [], simulated: false },
  });
});

test('no-break spaces from a web page count as spaces, except within a value', () => {
  const { name, cpu } = settingsOf('name:\u00a0a\u00a0b\ncpu:\n\u00a0\u00a0scan:\u30002ms');
  expect([name, cpu.scanUs]).toEqual(['a\u00a0b', 2000]);
});

test('anchors and merges share settings', () => {
  const { gpio } = settingsOf('gpio: {pins: {X0: &in {line: GPIO5, pull: up}, X1: {<<: *in, line: GPIO6}}}');
  expect(gpio.pins[1]).toMatchObject({ line: 'GPIO6', pull: 'up' });
});

const BUS = 'buses: {b: {type: modbus-rtu, port: /dev/x}}\n';
const onBus = (more) => `${BUS}modules: [{name: a, at: X0, bus: b, ${more}}]`;

test.each([
  ['cpu:\n  wachdog: 1s', '2:3 unknown-key cpu.wachdog: unknown key. Did you mean watchdog?'],
  [
    'cpu: {on_error: contnue}',
    '1:17 invalid-value cpu.on_error: expected stop or continue, not contnue. Did you mean continue?',
  ],
  ['cpu: {scan: 10}', 'Add a unit, as in 10ms.'],
  ['cpu: {scan: 500us}', 'from 1ms to 2s in steps of 500us or free'],
  ['cpu: {scan: [1ms]}', 'not a list'],
  ['cpu: {scan:1ms}', 'a space after the colon'],
  ['cpu: {scan: 200ms}', '1:13 conflict cpu.scan: the watchdog (200ms) must be longer than the scan (200ms).'],
  ['cpu:\n  scan: 1ms\n  Scan: 2ms', '3:3 conflict cpu.Scan: already set on line 2.'],
  ['cpu: {devices: {X: 16}}', 'X always has 8192 points'],
  ['cpu: {latch: [D5-D1]}', 'a rising range'],
  ['cpu: {latch: [D0-M5]}', 'a rising range'],
  ['cpu: {latch: [Y0-YF]}', 'only M, L, B'],
  ['cpu: {latch: [C0-C1024]}', 'C has only 1024 points'],
  ['cpu: {local: [D0-D9, D9-D12]}', 'D9 is already in an earlier range'],
  ['cpu: {string_encoding: utf-16le}', 'stores ASCII as it is'],
  ['encoding: shiftjs', 'Did you mean shift_jis?'],
  ['board: rpy4', 'Did you mean rpi4?'],
  ['__proto__: {name: a}', 'unknown key'],
  ['gpio: {pins: {M0: GPIO5}}', '1:15 invalid-value gpio.pins.M0: a pin belongs to one of X0-X1FFF'],
  ['gpio: {pins: {X0: 17}}', 'no line 17. Did you mean GPIO17?'],
  ['gpio: {pins: {X0: GPIO71}}', 'Its lines are GPIO2 to GPIO27.'],
  ['gpio: {pins: {X0: {pull: up}}}', 'missing-key gpio.pins.X0: the key line is missing'],
  ['gpio: {pins: {X0: {lien: GPIO5}}}', 'Did you mean line?'],
  ['gpio: {pins: {X0: {line: GPIO5, safe: 1}}}', 'only a pin of Y has this setting'],
  ['gpio: {pins: {Y0: {line: GPIO5, safe: }}}', 'but it is empty'],
  ['gpio: {pins: {X0: GPIO5, Y0: gpio5}}', 'GPIO5 is already taken by gpio.pins.X0, on line 1.'],
  ['gpio: {pins: {X1: GPIO5, X01: GPIO6}}', 'X1 is already taken by gpio.pins.X1'],
  ['buses: {b: {type: modbus-tpc, host: 127.0.0.1}}', 'Did you mean modbus-tcp?'],
  ['buses: {b: {type: modbus-tcp, host: "127.0.0.1:502"}}', 'with no port'],
  ['buses: {b: {type: modbus-tcp, host: 127.0.0.1, baud: 9600}}', 'buses.b.baud: unknown key'],
  ['buses: {a: &a {type: modbus-rtu, port: /dev/x}, b: *a}', 'bus a already uses /dev/x'],
  ['modules: [{name: a, at: X28}]', 'a multiple of 16, such as X0, X10 or X20, not X28. Did you mean X20?'],
  ['modules: [{name: a, at: X1FF0, points: 32}]', 'run past X1FFF'],
  ['modules: [{name: a, at: X0, points: 20}]', 'a multiple of 16'],
  ['modules: [{name: a, at: X0, points: 32}, {name: b, at: X10}]', 'the slot at X10 is already taken by modules[0].at'],
  ['modules: [{name: a, at: X0}, {name: A, at: X10}]', 'the module name A is already taken'],
  ['modules: [{name: a, at: X0, online: M1}, {name: b, at: X10, online: M1}]', 'M1 is already taken'],
  ['modules: [{name: a, at: X0, online: M9000}]', 'M has only 8192 points'],
  ['modules: [{name: a, at: X0, map: [{x: 0, coil: 0}]}]', 'only a module on a bus has this'],
  [`${BUS}modules: [{name: a, at: X0, bus: bb, map: [{x: 0, coil: 0}]}]`, 'no bus is named bb. Did you mean b?'],
  [onBus('unit: 2'), 'needs a map'],
  [onBus('unit: 0, map: [{x: 0, coil: 0}]'), 'from 1 to 247'],
  [onBus('points: 16, map: [{x: 9, count: 8, coil: 0}]'), 'needs points: 17 or more'],
  [onBus('buffer: 4, map: [{g: 3, count: 2, input: 0}]'), 'needs buffer: 5 or more'],
  [onBus('map: [{x: 0, y: 0, coil: 0}]'), 'exactly one of x, y or g'],
  [onBus('map: [{y: 0, discrete: 0}]'), 'y maps to coil'],
  [onBus('map: [{x: 0, count: 2, coil: 0}, {x: 1, coil: 9}]'), 'conflict modules[0].map[1]: x 1 is mapped twice'],
  [`gpio: {pins: {X1: GPIO5}}\n${onBus('map: [{x: 0, count: 2, coil: 0}]')}`, 'X1 is already taken by gpio.pins.X1'],
  [
    onBus('map: [{y: 0, coil: 3}]}, {name: c, at: X10, bus: b, map: [{y: 0, coil: 3}]'),
    'coil 3 of unit 1 on b is already taken',
  ],
  ['cpu:\n\tscan: 1ms', '2:1 syntax YAML is indented with spaces, not tabs.'],
  ['name: a\n---\nname: b', 'a second YAML document'],
  ['name: *nowhere', 'No anchor &nowhere'],
  ['name: &a [*a]', 'too-deep'],
  ['- a', 'expected keys and values'],
])('%j is one mistake', (text, message) => {
  expect(read(text).found).toEqual([expect.stringContaining(message)]);
});

test('nesting that would exhaust the stack is refused', () => {
  expect(read(`name: ${'['.repeat(5000)}${']'.repeat(5000)}`).found).toEqual([expect.stringContaining('too-deep')]);
});

test('mistakes of form do not hide conflicts, nor cause more', () => {
  const { found } = read(`cpu: {pulse: loose, scan: 1s}
buses: {b: {type: modbus-tcp}}
modules:
  - {name: a, at: X0, bus: b, colour: red, map: [{x: 0, coil: 0}]}
  - {name: b}
  - {name: c, at: X0}`);
  expect(found.map((each) => each.split(' ', 3).join(' '))).toEqual([
    '1:14 invalid-value cpu.pulse:',
    '1:27 conflict cpu.scan:',
    '2:9 missing-key buses.b:',
    '4:31 unknown-key modules[0].colour:',
    '5:5 missing-key modules[1]:',
    '6:19 conflict modules[2].at:',
  ]);
});

test('a damaged file gives settings or a finding, never an exception', () => {
  const pieces = fc.constantFrom(
    '',
    ' ',
    '\n',
    ':',
    '- ',
    '[',
    '}',
    '*a',
    '&a ',
    '<<: ',
    '"',
    '? ',
    '!x ',
    '9999',
    '~',
  );
  fc.assert(
    fc.property(fc.nat(FULL.length), fc.nat(12), pieces, (at, cut, piece) => {
      const { settings, found } = read(FULL.slice(0, at) + piece + FULL.slice(at + cut));
      return settings !== undefined || found.length > 0;
    }),
    { seed: 1, numRuns: 60 },
  );
});
