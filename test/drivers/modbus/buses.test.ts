import type { Buses } from '../../../drivers/bus/buses';
import { startBuses } from '../../../drivers/modbus/buses';
import { backendFor } from '../../../drivers/modbus/master';
import { RtuBackend } from '../../../drivers/modbus/rtu';
import { MODULE_DEFAULTS, RTU_DEFAULTS, type BusSettings, type MapEntry } from '../../../drivers/modbus/settings';
import { FrameExchange } from '../../../runtime/memory/frame-exchange';
import { cellStarts, createModuleImage } from '../../../runtime/memory/module-image';
import type { ModulePlan } from '../../../runtime/scan/io-plan';
import { StatusBlock, Word } from '../../../runtime/scan/status';
import { MockServer, type MockUnit } from './mock-server';

const X: MapEntry = { area: 'x', offset: 0, count: 4, table: 'discrete', address: 0, access: 'read' };
const Y: MapEntry = { area: 'y', offset: 0, count: 2, table: 'coil', address: 0, access: 'write' };
const Y_SAFE_ON: MapEntry = { ...Y, offset: 2, count: 1, address: 2, safe: 1 };
const G_OUT: MapEntry = { area: 'g', offset: 0, count: 2, table: 'holding', address: 100, access: 'write', safe: -1 };
const G_IN: MapEntry = { area: 'g', offset: 10, count: 2, table: 'input', address: 0, access: 'read' };
const MAP = [X, Y, Y_SAFE_ON, G_OUT, G_IN];

/** The scan's end of one module's image, by run. */
function scanSide(name: string, map: MapEntry[]) {
  const runs = map.map((entry) => ({ ...entry, area: entry.area.toUpperCase() }));
  const plan = { name, head: 0, points: 16, bufferWords: 400, onBus: true, onLoss: 'clear', runs } as ModulePlan;
  const image = createModuleImage(plan);
  const [inputs, outputs] = [new FrameExchange(image.inputs), new FrameExchange(image.outputs)];
  const starts = cellStarts(plan);
  const frame = new Int32Array(2 * starts.at(-1));
  return {
    image,
    read(entry: MapEntry) {
      inputs.receive();
      return [...inputs.received.subarray(starts[map.indexOf(entry)])].slice(0, entry.count);
    },
    write(entry: MapEntry, values: number[], at = 0) {
      const first = starts[map.indexOf(entry)] + at;
      frame.set(values, first);
      values.forEach((_, index) => frame[starts.at(-1) + first + index]++);
      outputs.send(frame);
    },
  };
}

async function eventually(check: () => void) {
  for (const limit = Date.now() + 20_000; ; await new Promise((resolve) => setTimeout(resolve, 2))) {
    try {
      return check();
    } catch (error) {
      if (Date.now() > limit) throw error;
    }
  }
}

let server: MockServer;
let one: MockUnit;
let two: MockUnit;
let buses: Buses;
let lines: string[];
let status: StatusBlock;

const drive = (on: boolean) => Atomics.store(status.words, Word.driving, Number(on));
const states = () => buses.status().map(({ state }) => state);
const outputsOf = (unit: MockUnit) => [...unit.coil.slice(0, 3), ...unit.holding.slice(100, 102)];
const SAFE = [0, 0, 1, 65535, 65535];

function start(kind: string, maps: MapEntry[][], overrides = {}) {
  const common = { name: 'field', timeoutUs: 50_000, retries: 2 };
  const bus: BusSettings =
    kind === 'TCP'
      ? { ...common, type: 'modbus-tcp', host: '127.0.0.1', port: server.port }
      : { ...common, ...RTU_DEFAULTS, type: 'modbus-rtu', port: '/nonexistent/ttyUSB0' };
  const modules = maps.map((map, index) => ({
    ...MODULE_DEFAULTS,
    refreshUs: 3600e6,
    name: `m${index + 1}`,
    bus: 'field',
    unit: index + 1,
    map,
    ...overrides,
  }));
  const sides = modules.map(({ name, map }) => scanSide(name, map));
  const log = { info: (line) => lines.push(line), warn: (line) => lines.push(line) };
  buses = startBuses(
    { buses: [bus], modules, images: sides.map(({ image }) => image), status, log },
    kind === 'RTU' ? (settings) => new RtuBackend(settings as never, server.openLine) : backendFor,
  );
  return sides;
}

async function startDriving(kind: string, maps = [MAP], overrides = {}) {
  const sides = start(kind, maps, overrides);
  await buses.ready();
  for (const side of sides) {
    side.write(Y, [1, 1]);
    side.write(G_OUT, [5, 6]);
  }
  drive(true);
  await eventually(() => expect(outputsOf(one)).toEqual([1, 1, 0, 5, 6]));
  return sides;
}

beforeEach(async () => {
  server = await new MockServer().listen();
  ({ 1: one, 2: two } = server.units);
  lines = [];
  status = new StatusBlock(StatusBlock.allocate());
});

afterEach(async () => {
  await buses.stop();
  await server.close();
});

describe.each(['RTU', 'TCP'])('%s', (kind) => {
  test('safe values go first, merged, and the first poll is in when ready', async () => {
    one.coil.fill(1);
    one.discrete[3] = 1;
    one.input[1] = 40_000;
    const [side] = start(kind, [MAP]);
    await buses.ready();
    expect(one.requests.slice(0, 2)).toEqual([
      { code: 15, address: 0, count: 3, values: [0, 0, 1] },
      { code: 16, address: 100, count: 2, values: [65535, 65535] },
    ]);
    expect([states(), side.read(X), side.read(G_IN)]).toEqual([['online'], [0, 0, 0, 1], [0, 40_000]]);
  });

  test.each([
    ['STOP', () => drive(false)],
    ['a watchdog trip', () => status.trip()],
  ])('outputs go safe on %s', async (_, cause) => {
    await startDriving(kind);
    cause();
    await eventually(() => expect(outputsOf(one)).toEqual(SAFE));
  });

  test('stop leaves every reachable module safe while the CPU still drives, and names the other', async () => {
    await startDriving(kind, [MAP, MAP]);
    await eventually(() => expect(two.coil[0]).toBe(1));
    one.dead = true;
    expect(await buses.stop()).toEqual(['m1']);
    expect(outputsOf(two)).toEqual(SAFE);
    expect(lines.at(-1)).toBe('module m1 did not confirm its safe values: its outputs may be on');
  });

  test('a dead module is logged once, leaves the bus to the other, and rejoins with its outputs', async () => {
    await startDriving(kind, [MAP, MAP]);
    one.dead = true;
    await eventually(() => expect(states()).toEqual(['lost', 'online']));
    one.requests = [];
    two.requests = [];
    await eventually(() => expect(one.requests.length).toBeGreaterThan(0));
    expect(two.requests.length).toBeGreaterThan(4);

    one.coil.fill(0);
    one.dead = false;
    await eventually(() => expect(states()).toEqual(['online', 'online']));
    expect(outputsOf(one)).toEqual([1, 1, 0, 5, 6]);
    expect(lines.filter((line) => line.includes('m1'))).toEqual([
      'module m1 (unit 1 on field): lost: no reply within 50 ms',
      'module m1 (unit 1 on field): online',
    ]);
  });

  test('one missed reply does not lose a module', async () => {
    await startDriving(kind);
    server.faults.push(() => {});
    await eventually(() => expect(buses.status()[0].errors).toBeGreaterThan(0));
    const seen = one.requests.length;
    await eventually(() => expect(one.requests.length).toBeGreaterThan(seen + 2));
    expect(lines).toEqual([]);
  });
});

test('only changed outputs are written, registers before coils', async () => {
  const [side] = await startDriving('TCP');
  expect(one.writes.slice(-2).map(({ code }) => code)).toEqual([16, 15]);
  one.requests = [];
  side.write(G_OUT, [5, 7]);
  await eventually(() => expect(one.requests.length).toBeGreaterThan(6));
  expect(one.writes).toEqual([{ code: 16, address: 100, count: 2, values: [5, 7] }]);
});

test('the periodic refresh restores a module that rebooted unnoticed', async () => {
  await startDriving('TCP', [MAP], { refreshUs: 30_000 });
  one.coil.fill(0);
  await eventually(() => expect(outputsOf(one)).toEqual([1, 1, 0, 5, 6]));
});

test('outputs that change all the time starve no poll', async () => {
  const [writer, reader] = await startDriving('TCP', [[Y, Y_SAFE_ON, G_OUT], MAP]);
  const answer = one.answer.bind(one);
  one.answer = (message) => {
    writer.write(G_OUT, [one.requests.length, 0]);
    return answer(message);
  };
  writer.write(G_OUT, [0, 0]);
  await eventually(() => expect(one.holding[100]).toBeGreaterThan(20));
  two.input[0] = 77;
  await eventually(() => expect(reader.read(G_IN)).toEqual([77, 0]));
});

test('answered writes do not hide reads that fail', async () => {
  const [side] = await startDriving('TCP');
  const answer = one.answer.bind(one);
  one.answer = (message) => {
    side.write(G_OUT, [one.requests.length, 0]);
    return message[1] === 4 ? undefined : answer(message);
  };
  await eventually(() => expect(states()).toEqual(['lost']));
});

test('entries longer than one request are written and read whole', async () => {
  const long = { ...G_OUT, count: 300, access: 'read-write' as const, safe: 3 };
  const values = Array.from({ length: 300 }, (_, index) => index + 10);
  const [side] = start('TCP', [[long]]);
  await buses.ready();
  expect(side.read(long)).toEqual(Array(300).fill(3));
  side.write(long, values);
  drive(true);
  await eventually(() => expect(side.read(long)).toEqual(values));
  expect(one.holding.slice(99, 401)).toEqual([0, ...values, 0]);
});

test('a read-write word with no safe value is written only by the program', async () => {
  const setting = { ...G_OUT, access: 'read-write' as const, safe: undefined };
  one.holding.fill(9);
  const [side] = start('TCP', [[setting]]);
  await buses.ready();
  drive(true);
  side.write(setting, [4]);
  await eventually(() => expect(side.read(setting)).toEqual([4, 9]));
  await buses.stop();
  expect(one.writes).toEqual([{ code: 6, address: 100, count: 1, values: [4] }]);
});

test('an exception makes a module refused until it accepts again', async () => {
  await startDriving('TCP');
  one.exception = 4;
  await eventually(() => expect(states()).toEqual(['refused']));
  expect(buses.status()[0].lastFault).toMatch(/^exception 4 \(device failure\) to reading/);
  one.exception = 0;
  await eventually(() => expect(states()).toEqual(['online']));
});

test('a refused entry does not keep its neighbour from going safe', async () => {
  one.coil.fill(1);
  start('TCP', [
    [
      { ...Y, address: 3998 },
      { ...Y, offset: 2, address: 4000 },
    ],
  ]);
  await eventually(() => expect(states()).toEqual(['refused']));
  expect(one.coil.slice(3998)).toEqual([0, 0]);
  expect(await buses.stop()).toEqual(['m1']);
});

test('a write that the module ignores does not keep the others from going safe', async () => {
  await startDriving('TCP');
  const answer = one.answer.bind(one);
  one.answer = (message) => (message[1] === 15 ? undefined : answer(message));
  expect(await buses.stop()).toEqual(['m1']);
  expect(outputsOf(one)).toEqual([1, 1, 0, 65535, 65535]);
});

test('a server that is missing at start, and later restarts, is found each time', async () => {
  await server.close();
  start('TCP', [MAP]);
  await buses.ready();
  expect(states()).toEqual(['lost']);
  for (let round = 0; round < 2; round++) {
    one.holding.fill(0);
    await server.listen();
    await eventually(() => expect(states()).toEqual(['online']));
    expect(outputsOf(one)).toEqual(SAFE);
    await server.close();
    await eventually(() => expect(states()).toEqual(['lost']));
  }
  expect(lines.filter((line) => line.includes('cannot connect'))).toEqual([
    `bus field: cannot connect to 127.0.0.1:${server.port}: ECONNREFUSED`,
  ]);
});

test('a missing serial port is named once, and its modules are lost', async () => {
  start('real serial port', [MAP]);
  await buses.ready();
  expect(states()).toEqual(['lost']);
  expect(lines).toEqual(['bus field: cannot open /nonexistent/ttyUSB0: it does not exist']);
});

test.each([
  ['high-first', 'high-first', [0x1122, 0x3344]],
  ['low-first', 'high-first', [0x3344, 0x1122]],
  ['high-first', 'low-first', [0x2211, 0x4433]],
  ['low-first', 'low-first', [0x4433, 0x2211]],
] as const)('H11223344 with words %s and bytes %s', async (wordOrder, byteOrder, wire) => {
  const [input, output] = [G_IN, { ...G_OUT, safe: 0 }].map((entry) => ({ ...entry, wordOrder, byteOrder }));
  one.input.splice(0, 2, ...wire);
  const [side] = start('TCP', [[input, output]]);
  await buses.ready();
  expect(side.read(input)).toEqual([0x3344, 0x1122]);
  side.write(output, [0x3344, 0x1122]);
  drive(true);
  await eventually(() => expect(one.holding.slice(100, 102)).toEqual(wire));
});

test('half of a 32-bit setting is sent with its other half', async () => {
  const setting: MapEntry = { ...G_OUT, count: 6, access: 'read-write', safe: undefined, wordOrder: 'high-first' };
  const [side] = start('TCP', [[setting]]);
  await buses.ready();
  drive(true);
  side.write(setting, [7], 3);
  await eventually(() => expect(one.writes).toHaveLength(1));
  side.write(setting, [9], 2);
  await eventually(() => expect(one.writes).toHaveLength(2));
  expect(one.writes).toEqual([
    { code: 16, address: 102, count: 2, values: [7, 0] },
    { code: 16, address: 102, count: 2, values: [7, 9] },
  ]);
});

test.each([
  ['single', [Y, G_OUT], [5, 5, 6, 6]],
  ['multiple', [Y_SAFE_ON, { ...G_OUT, count: 1 }], [15, 16]],
])('write codes: %s', async (writeCodes, map, codes) => {
  start('TCP', [map], { writeCodes });
  await buses.ready();
  expect(one.writes.map(({ code }) => code)).toEqual(codes);
  expect(one.holding[100]).toBe(65535);
});

test('the setup follows the first safe values, and goes ahead of live outputs after a loss', async () => {
  await startDriving('TCP', [MAP], { setup: [{ table: 'holding', address: 8, value: 3 }] });
  expect(one.writes.slice(0, 3).map(({ address }) => address)).toEqual([0, 100, 8]);
  expect(one.writes.filter(({ address }) => address === 8)).toHaveLength(1);
  one.dead = true;
  await eventually(() => expect(states()).toEqual(['lost']));
  Object.assign(one, { dead: false, requests: [] });
  await eventually(() => expect(states()).toEqual(['online']));
  expect(one.writes[0]).toEqual({ code: 6, address: 8, count: 1, values: [3] });
});

test('a module that refuses its setup is not online, and still goes safe', async () => {
  start('TCP', [MAP], { setup: [{ table: 'holding', address: 5000, value: 3 }] });
  await eventually(() => expect(one.writes.filter(({ address }) => address === 5000).length).toBeGreaterThan(1));
  expect(states()).toEqual(['refused']);
  expect(await buses.stop()).toEqual([]);
});

test.each(['TCP', 'RTU'])('%s: a module that waits for a command stays lost and safe until it', async (kind) => {
  await startDriving(kind, [MAP], { rejoin: 'command' });
  one.dead = true;
  await eventually(() => expect(states()).toEqual(['lost']));
  expect(buses.rejoin('m1')).toMatch(/^it is still lost/);
  one.dead = false;
  await eventually(() => expect(buses.status()[0]).toMatchObject({ state: 'lost', awaitsRejoin: true }));
  expect(outputsOf(one)).toEqual(SAFE);
  expect(buses.rejoin('m1')).toBeUndefined();
  await eventually(() => expect(states()).toEqual(['online']));
  expect(outputsOf(one)).toEqual([1, 1, 0, 5, 6]);
});

test('one refused block is named, hides the whole poll, and leaves the outputs and other modules working', async () => {
  one.discrete.fill(1);
  const [side] = start('TCP', [[X, Y, { ...G_IN, address: 3999 }], [X]]);
  await eventually(() => expect(states()).toEqual(['refused', 'online']));
  side.write(Y, [1, 1]);
  drive(true);
  await eventually(() => expect(one.coil.slice(0, 2)).toEqual([1, 1]));
  expect(side.read(X)).toEqual([0, 0, 0, 0]);
  expect(buses.status()[0].lastFault).toBe('exception 2 (illegal data address) to reading input 3999-4000');
});

test('each module keeps its own poll interval', async () => {
  const intervals = [1000, 3600e6];
  start('TCP', [[X], [X]], {
    get pollUs() {
      return intervals.shift();
    },
  });
  await eventually(() => expect(one.requests.length).toBeGreaterThan(20));
  expect(states()).toEqual(['online', 'online']);
  expect(two.requests.length).toBeLessThanOrEqual(one.requests.length / 5);
});
