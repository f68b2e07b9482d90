import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createLog } from '../../../gateway/common/log';
import { Audit } from '../../../gateway/interface/audit-log';
import { allowing, SERVER_DEFAULTS } from '../../../gateway/project/server-settings/common';
import { listenTcp, listenUdp } from '../../../gateway/servers/listen';
import { NEED_MORE, NOT_A_FRAME } from '../../../gateway/servers/protocol';

const cleanUps: (() => unknown)[] = [];
afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

/** A frame is '#', its whole length as a digit, then text, which is the reply. */
async function serve(settings = {}, handle = (frame) => frame.subarray(2), listen = listenTcp) {
  const lines: string[] = [];
  const log = createLog((line) => lines.push(JSON.parse(line).msg), { json: true, colour: false, journal: false });
  const frameLength = (bytes) => (bytes[0] !== 35 ? NOT_A_FRAME : bytes.length < 2 ? NEED_MORE : bytes[1] - 48);
  const protocol = {
    name: 'Echo',
    key: 'servers.echo',
    maxFrameBytes: 8,
    frameLength,
    handle,
    refuse: () => Buffer.from('!'),
  };
  const listener = await listen({ ...SERVER_DEFAULTS, port: 0, ...settings }, protocol, { log, audit: new Audit(log) });
  cleanUps.push(() => listener.close());
  const open = () => {
    const socket = connect({ port: listener.port, host: '127.0.0.1', noDelay: true }).on('error', () => {});
    cleanUps.push(() => socket.destroy());
    return socket;
  };
  const ask = (text) => buffer(open().end(text)).then(String, () => '');
  return { port: listener.port, lines, open, ask };
}

test('split and joined frames are answered in order, however long each takes', async () => {
  const { open } = await serve({}, (frame) => sleep(frame[2] === 97 ? 20 : 0, frame.subarray(2)));
  const socket = open();
  for (const piece of ['#', '4a', 'b#3c#3d#3e#3f#', '3g#5h']) await sleep(5, socket.write(piece));
  expect(String(await buffer(socket.end()))).toBe('abcdefg');
});

test('junk, an oversized frame, a failing handler and close() each end only their connection', async () => {
  const { ask, lines } = await serve({}, (frame, client) => {
    if (frame[2] === 120) throw new Error('broken');
    if (frame[2] === 113) client.close();
    return frame.subarray(2);
  });
  expect(await Promise.all(['#3a?#3b', '#3a#9', '#3a#3x#3b', '#3q#3b', '#8abcdef'].map(ask))).toEqual([
    'a!',
    'a!',
    'a',
    'q',
    'abcdef',
  ]);
  expect(lines).toContain('Echo client 127.0.0.1 was turned away: it sent a frame of more than 8 bytes');
});

test('a client that never reads is no longer served, and is dropped when idle', async () => {
  const big = Buffer.alloc(1 << 20);
  let served = 0;
  const { open, ask } = await serve({ idleMs: 300 }, (frame) => (frame[2] === 97 ? (served++, big) : frame));
  const hog = open();
  const writing = setInterval(() => hog.write('#3a'.repeat(500)), 10);
  expect(await ask('#3b')).toBe('#3b');
  await new Promise((closed) => hog.on('close', closed));
  clearInterval(writing);
  expect(served).toBeGreaterThan(0);
  expect(served).toBeLessThan(64);
});

test('a burst of frames lets another client in', async () => {
  const order: number[] = [];
  const { ask } = await serve({}, (frame) => void order.push(frame[2]));
  await Promise.all([ask('#3a'.repeat(2000)), ask('#3b')]);
  expect([order.length, order.at(-1)]).toEqual([2001, 97]);
});

test('the connection limit turns away the newcomer', async () => {
  const { open, ask, lines } = await serve({ maxConnections: 1 });
  const first = open();
  await once(first, 'connect');
  expect([await ask('#3b'), String(await buffer(first.end('#3a')))]).toEqual(['', 'a']);
  expect(lines[1]).toMatch('all 1 connections are in use');
});

test('the allow-list holds', async () => {
  const allow = [{ address: '127.0.1.0', prefix: 24, family: 'ipv4' as const }];
  expect(['127.0.1.9', '127.0.2.9', '::1'].map(allowing({ allow }))).toEqual([true, false, false]);
  expect(await (await serve({ allow })).ask('#3a')).toBe('');
  const handle = jest.fn();
  const { port, lines } = await serve({ allow }, handle, listenUdp);
  const client = createSocket('udp4');
  client.send('#3a', port, '127.0.0.1', () => client.close());
  while (lines.length < 2) await sleep(5);
  expect([lines[1], handle.mock.calls]).toEqual([
    'Echo client 127.0.0.1 was turned away: it is not in servers.echo.allow',
    [],
  ]);
});

test('a datagram must be one whole frame', async () => {
  const { port } = await serve({}, undefined, listenUdp);
  const client = createSocket('udp4');
  cleanUps.push(() => client.close());
  for (const [text, reply] of [
    ['#4a', '!'],
    ['#3a#3b', '!'],
    ['#9abcdefg', '!'],
    ['#3a', 'a'],
  ]) {
    client.send(text, port, '127.0.0.1');
    expect(String((await once(client, 'message'))[0])).toBe(reply);
  }
});

test.each([listenTcp, listenUdp])('a port that is taken is one clear message', async (listen) => {
  const { port } = await serve({}, undefined, listen);
  await expect(serve({ port }, undefined, listen)).rejects.toThrow(/^servers.echo: cannot listen .* another program/);
});
