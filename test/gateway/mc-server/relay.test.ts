import { setTimeout as sleep } from 'node:timers/promises';
import { TICKET, windowOf } from '../../../gateway/mc/snapshot-window';
import { closeBench, nodes, routing } from './relay-bench';
import { frame3E, hex, OPEN, clientAt, squeezed, TestStation, word } from './station';

const READ_D0 = '0104 0000 000000 A8 0100';
const WRITE_D0 = '0114 0000 000000 A8 0100 0700';
const STOP = '0210 0000 0100';
const UNLOCK = '3016 0000 0400 61626364';
const NOWHERE = '09 01 FF03 00';
const REWRITES = 'S_RTWRITE(M0, D100, D101);';

afterEach(closeBench);

/** A client of the first reaches the third through the second. */
async function chain({ first = OPEN, second = OPEN, third = OPEN, more = '' } = {}) {
  const [a, b, c] = await nodes([1, 1], [1, 2], [3, 1]);
  a.start(routing([b], [b.via(3)], more), first);
  b.start(routing([c]), second);
  c.start('', third);
  return { a, b, c, ask: (body: string, client = a.station.client) => a.station.ask(body, client, c.route) };
}

function rewrite({ station }, to: number, network: number, number: number) {
  [to, network, number].forEach((value, at) => station.set(`D${100 + at}`, value));
  station.set('M0', 1);
  station.machine.scan(1);
}

describe('across three gateways', () => {
  test('every command is answered as the last one would answer it, and changes only that one', async () => {
    const { a, b, c, ask } = await chain();
    const twin = new TestStation();
    for (const body of [
      '0114 0000 000000 A8 0300 0100 FFFF 3412',
      '0114 0100 030000 90 0300 1010',
      '0114 0200 08000000 A800 0100 0800',
      '0114 8000 0000 0B0000 AB 0000 0400 F8 0100 2A00',
      '0214 0000 0201 0A0000A8 0100 200000 90 0580 140000A8 78563412',
      '0214 0100 02 640000 90 01 1F0000 9D 01',
      '0614 0000 0201 1E0000A8 0300 010002000300 000000B4 0100 0900 000000A0 0100 0F00',
      '0116 0000 18000000 0200 0400 3412',
      '0104 0000 000000 A8 2200',
      '0104 0100 020000 90 0500',
      '0304 0000 0201 0A0000A8 200000 90 140000A8',
      '0604 0000 0201 1E0000A8 0300 000000B4 0100 000000A0 0100',
      '0604 0000 0201 000000A0 0300 1E0000A8 0300 600000 90 0100',
      '0106 0000 16000000 0400 0400',
      '0108 0000 0101 000000A8 140000A8',
      '0208 0000',
      '0101 0000',
      '1906 0000 0200 4142',
      '1716 0000',
    ]) {
      const wanted = await twin.ask(body);
      expect([body, wanted]).toEqual([body, expect.not.stringContaining('!')]);
      expect([body, await ask(body)]).toEqual([body, wanted]);
    }
    expect([a, b, c].map(({ station }) => station.values('D2', 'M100'))).toEqual([
      [0, 0],
      [0, 0],
      [0x1234, 1],
    ]);
    expect(await ask('0104 0000 FFFF00 A8 0100')).toBe('!C056');
    expect(await ask('0104 0200 00000001 A800 0100')).toBe('!C056');
    expect(await ask(STOP)).toBe('');
    expect([a, c].map(({ station }) => station.status().mode)).toEqual(['run', 'stop']);
    expect(await ask('0110 0000 0100 00 00')).toBe('');
    expect(c.station.status().mode).toBe('run');
    expect(a.station.logged).toContain('client 127.0.0.1 wrote D0 (3 words) = 1 -1 4660 on network 3 station 1');
    expect(a.station.logged).toContain('client 127.0.0.1 requested STOP on network 3 station 1');
  });

  test.each(['tcp', 'udp'] as const)('%s replies keep their form, serial number and order', async (transport) => {
    const { a, c } = await chain();
    a.station.set('D0', 0x0a0a);
    c.station.set('D0', 0x1234);
    c.tamper = (reply) => sleep(5, reply);
    const text = (frame: string) => Buffer.from(squeezed(frame));
    const pairs = [
      [frame3E(READ_D0, c.route), hex(`D000 ${c.route} 0400 0000 3412`)],
      [frame3E(READ_D0), hex('D000 00FFFF0300 0400 0000 0A0A')],
      [hex(`5400 CDAB 0000 ${c.route} 0C00 0000 ${READ_D0}`), hex(`D400 CDAB 0000 ${c.route} 0400 0000 3412`)],
      [
        text('5400 0102 0000 030103FF00 001C 0010 1401 0000 D*000000 0001 BEEF'),
        text('D400 0102 0000 030103FF00 0004 0000'),
      ],
      [text('5000 030103FF00 0018 0010 0401 0000 D*000000 0001'), text('D000 030103FF00 0008 0000 BEEF')],
      [
        hex(`5400 0700 0000 ${NOWHERE} 0C00 0000 ${READ_D0}`),
        hex(`D400 0700 0000 ${NOWHERE} 0B00 5FC0 ${NOWHERE} 01040000`),
      ],
    ];
    const wanted = Buffer.concat(pairs.map(([, reply]) => reply));
    const frames = pairs.map(([request]) => request);
    expect(await a.exchange(transport, frames, wanted.length)).toEqual(wanted);
  });

  test('a 1E frame reaches a station of the same network', async () => {
    const { a, b } = await chain();
    b.station.set('D0', 0x1234);
    expect(await a.station.binary('01 02 0000 00000000 2044 01 00')).toBe('81003412');
  });

  test('a command that is unknown or malformed is not sent on', async () => {
    const { b, ask } = await chain();
    expect(await ask('1018 0000 0000')).toBe('!C059');
    expect(await ask('0114 0400 000000 A8 0100 0700')).toBe('!C059');
    expect(await ask(`${WRITE_D0} 00`)).toBe('!C061');
    expect(await ask(`${STOP} 00`)).toBe('!C061');
    expect(b.relayed).toEqual([]);
  });
});

test('a program changes the path, and reaches only the stations of the project', async () => {
  const [a, left, right, far] = await nodes([1, 1], [1, 2], [1, 3], [3, 1]);
  a.start(routing([left, right], [left.via(3)]), OPEN, REWRITES);
  for (const each of [left, right]) each.start(routing([far]));
  far.start().set('D0', 5);
  const read = async () => [
    await a.station.ask(READ_D0, undefined, far.route),
    left.relayed.length,
    right.relayed.length,
  ];
  expect(await read()).toEqual(['0500', 1, 0]);
  rewrite(a, 3, 1, 3);
  expect(await read()).toEqual(['0500', 1, 1]);
  rewrite(a, 3, 3, 1);
  expect(await read()).toEqual(['!C05F', 1, 1]);
  expect(a.station.logged.at(-1)).toContain('through network 3 station 1, which is not in routing.stations');
  rewrite(a, 3, 1, 1);
  expect(await read()).toEqual(['!4A05', 1, 1]);
  rewrite(a, 3, 0, 0);
  expect(await read()).toEqual(['!C05F', 1, 1]);
  await a.station.setMode('reset', 'test');
  expect(await read()).toEqual(['0500', 2, 1]);
});

test('each CPU answers to its own I/O number, and relays the others', async () => {
  const [two, three] = await nodes([1, 1], [1, 1]);
  two.start(`cpus: {self: 2, peers: {3: ${three.url}}}`).set('D0', 2);
  three.start(`cpus: {self: 3}`).set('D0', 3);
  const read = (io: number) => two.station.ask(READ_D0, undefined, `00 FF ${word(io)} 00`);
  const replies = await Promise.all([0x3ff, 0x3e0, 0x3e1, 0x3e2, 0x3e3, 0x3e4].map(read));
  expect(replies).toEqual(['0200', '!C05F', '0200', '0300', '!C05F', '!C05F']);
});

test("a CPU's shared memory is read and written through another, and a snapshot too", async () => {
  const [one, two] = await nodes([1, 1], [1, 1]);
  one.start(`cpus: {self: 1, peers: {2: ${two.url}}}`).set('U3E1\\G2048', 9);
  two.start('cpus: {self: 2}').set('U3E1\\G2048', 5);
  const ask = (body: string) => one.station.ask(body, undefined, '00 FF E103 00');
  const at = (g: number) => `0000 ${Buffer.from(Uint32Array.of(g).buffer).toString('hex', 0, 3)} AB 0000 E103 F8`;
  expect(await ask(`0114 8000 ${at(10000)} 0100 0700`)).toBe('');
  expect([one, two].map(({ station }) => station.values('U3E1\\G10000'))).toEqual([[0], [7]]);
  expect(await ask(`0604 8000 0200 ${at(2048)} 0300 ${at(10000)} 0100`)).toBe('0500000000000700');
  expect(await ask('0106 0000 00100000 0200 E103')).toBe('0500');
  expect(await ask(`0114 8000 ${at(31)} 0100 0700`)).toBe('!0055');
  const ticket = hex(await ask(`0104 8000 ${at(TICKET)} 0100`)).readUInt16LE();
  two.station.set('U3E1\\G2048', 6);
  expect(await ask(`0104 8000 ${at(windowOf(ticket) + 2048)} 0100`)).toBe('0500');
});

describe('a loop', () => {
  test.each([1, 2, 3])('of %i ends after 7 relays for each request, however many come at once', async (length) => {
    const ring = await nodes(...Array.from({ length }, (_, at): [number, number] => [1, at + 1]));
    ring.forEach((node, at) => {
      // Under a number of its own, even the gateway itself passes for another.
      const next = `{network: 2, station: 9, url: ${ring[(at + 1) % length].url}}`;
      node.start(`routing: {stations: [${next}], routes: [{to: 9, network: 2, station: 9}]}`);
    });
    const asked = ring.flatMap(({ station }) =>
      Array.from({ length: 8 }, () => station.ask(WRITE_D0, clientAt(), NOWHERE)),
    );
    expect(new Set(await Promise.all(asked))).toEqual(new Set(['!4A05']));
    expect(ring.flatMap(({ relayed }) => relayed)).toHaveLength(7 * asked.length);
    expect(ring.map(({ station }) => station.get('D0'))).toEqual(Array(length).fill(0));
  });

  test('that a program makes is refused, until it is undone', async () => {
    const [a, b, c, far] = await nodes([1, 1], [1, 2], [1, 3], [9, 1]);
    a.start(routing([b], [b.via(9)]));
    b.start(routing([a, c], [c.via(9)]), OPEN, REWRITES);
    c.start(routing([far]));
    far.start();
    rewrite(b, 9, 1, 1);
    expect(await a.station.ask(WRITE_D0, undefined, far.route)).toBe('!4A05');
    rewrite(b, 9, 1, 3);
    expect(await a.station.ask(WRITE_D0, undefined, far.route)).toBe('');
    expect(far.relayed).toHaveLength(1);
  });
});

describe('access', () => {
  test.each([
    { first: 'write: false' },
    { second: 'write: false' },
    { third: 'write: false' },
    { more: 'relay: read' },
  ])('with %j, a client can only read', async (keys) => {
    const { a, c, ask } = await chain(keys);
    const changes = [WRITE_D0, '0214 0100 01 000000 90 01', '0116 0000 00000000 0200 0400 0100', STOP, '1716 0000'];
    for (const body of changes) expect(await ask(body)).toBe('!0055');
    expect(await ask(READ_D0)).toBe('0000');
    expect(c.station.status().mode).toBe('run');
    expect(a.station.logged).toContainEqual(expect.stringContaining('could not write D0 on network 3 station 1'));
  });

  test('write ranges hold for the same devices there', async () => {
    const { b, c, ask } = await chain({ first: 'write: [D0-D1, ZR0-ZR9, U4\\G0]' });
    for (const body of [
      '0114 0000 010000 A8 0200 0100 0100',
      '0214 0000 0200 000000A8 0100 FFFF00A8 0100',
      '0114 0000 000000 AF 0100 0100',
      '0116 0000 00000000 0200 0400 0100',
    ])
      expect(await ask(body)).toBe('!0055');
    expect(b.relayed).toEqual([]);
    expect(await ask(WRITE_D0)).toBe('');
    expect(c.station.get('D0')).toBe(7);
  });

  test('relay: none relays nothing', async () => {
    const { ask } = await chain({ more: 'relay: none' });
    expect(await ask(READ_D0)).toBe('!C05F');
  });

  test('an unlock opens only the port that it is sent to, and only for its sender', async () => {
    const { b, ask } = await chain({ first: 'password: abcd', third: 'password: abcd' });
    expect([await ask(READ_D0), await ask(UNLOCK), b.relayed]).toEqual(['!C201', '', []]);
    expect([await ask(READ_D0, clientAt()), b.relayed.length]).toEqual(['!C201', 0]);
    expect([await ask(READ_D0), b.relayed.length]).toEqual(['!C201', 1]);
  });

  test("a peer's password serves only clients who have given this server's", async () => {
    process.env.RELAY_TEST_PASSWORD = 'wxyz';
    const [locked, open, far] = await nodes([1, 1], [1, 2], [3, 1]);
    locked.start(`routing: {stations: [${far.entry('password_env: RELAY_TEST_PASSWORD')}]}`, 'password: abcd');
    open.start(`cpus: {self: 1, peers: {2: {url: ${far.url}, password_env: RELAY_TEST_PASSWORD}}}`);
    far.start('', 'password: wxyz');
    delete process.env.RELAY_TEST_PASSWORD;
    await locked.station.ask(UNLOCK);
    expect(await locked.station.ask(READ_D0, undefined, far.route)).toBe('0000');
    expect(await locked.station.ask(READ_D0, clientAt(), far.route)).toBe('!C201');
    expect(await open.station.ask(READ_D0, undefined, '00 FF E103 00')).toBe('!C201');
    expect(far.relayed).toHaveLength(1);
  });

  test('a monitor belongs to one client and one station', async () => {
    const { a, c, ask } = await chain();
    const [other, third] = [clientAt(), clientAt()];
    c.station.set('D0', 1);
    c.station.set('D1', 2);
    await ask('0108 0000 0100 000000A8');
    await ask('0108 0000 0100 010000A8', other);
    const monitor = '0208 0000';
    expect([await ask(monitor), await ask(monitor, other), await ask(monitor, third)]).toEqual([
      '0100',
      '0200',
      '!C05D',
    ]);
    expect(await a.station.ask(monitor)).toBe('!C05D');
  });
});

describe('a station that fails', () => {
  test.each([
    ['closes the connection', (_: Buffer, close: () => void) => void close(), ''],
    ['never answers', () => undefined, 'timeout: 800ms'],
  ])('and %s after a write gets it once', async (_, tamper, more) => {
    const { a, b, c, ask } = await chain({ more });
    await ask(READ_D0);
    c.tamper = tamper;
    expect(await ask(WRITE_D0)).toBe('!C05E');
    expect(a.station.logged.at(-1)).toContain('= 7 on network 3 station 1, but no reply came: the outcome is unknown');
    c.tamper = (reply) => reply;
    expect(await ask(READ_D0)).toBe('0700');
    for (const { relayed } of [b, c])
      expect(relayed.map((frame) => frame.readUInt16LE(11))).toEqual([0x401, 0x1401, 0x401]);
  });

  test("is given up at the client's monitoring timer", async () => {
    const { a, c } = await chain({ more: 'timeout: 50s' });
    await a.station.ask(READ_D0, undefined, c.route);
    c.tamper = () => undefined;
    expect(await a.station.binary(`5000 ${c.route} 0C00 0100 ${READ_D0}`)).toMatch(/^D0000301FF03000B005EC0/);
  });

  test('and sends too little gives no value', async () => {
    const { c, ask } = await chain();
    c.tamper = () => hex('D000 00FFFF0300 0300 0000 01');
    expect(await ask(READ_D0)).toBe('!C05E');
  });

  test('and is gone gives a code that says that nothing was sent', async () => {
    const { b, c, ask } = await chain();
    await c.close();
    while (b.station.peers.status()[0].state !== 'lost') await sleep(5);
    expect(await ask(WRITE_D0)).toBe('!4A02');
  });
});
