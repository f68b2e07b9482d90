import { Commands } from '../../../gateway/mqtt/commands';
import { readCredentials } from '../../../gateway/mqtt/credentials';
import { Outbox } from '../../../gateway/mqtt/outbox';
import { hasMoved, Publisher } from '../../../gateway/mqtt/publisher';
import { identityOf } from '../../../gateway/mqtt/service';
import { Topics } from '../../../gateway/mqtt/topics';
import { topicLevel } from '../../../gateway/project/server-settings/mqtt';
import { projectOf, VirtualGateway } from '../../support/virtual-gateway';

const gateway = new VirtualGateway(
  `name: "a/b"
servers:
  mqtt:
    publish: [X9-XA, {device: level, name: "tank/#1", deadband: 0.5}]
    write: [M0-M1, {device: D0, name: "a+b", min: 0}, {device: "D2:real", name: gain, max: 0.1}, "D10:string"]`,
  'VAR level : REAL; END_VAR ;',
);
const settings = gateway.project.servers.mqtt;
const topics = new Topics('p');

test('values are published when they have moved from what was last published', async () => {
  const outbox = new Outbox(9);
  const got = [];
  outbox.connect(({ topic, payload }) => got.push([topic, JSON.parse(payload).value ?? JSON.parse(payload).mode]), 99);
  const publisher = new Publisher(gateway, settings.publish, topics, outbox);
  publisher.resolve();
  for (const level of [0, 0.3, 0.5, 0.6, 0.2]) {
    gateway.set('level', level);
    publisher.publishStatus();
    await publisher.publishValues();
  }
  await gateway.setMode('stop', 'a test');
  publisher.publishStatus();
  expect(got).toEqual([
    ['p/status', 'run'],
    ['p/value/X9', 0],
    ['p/value/XA', 0],
    ['p/value/tank%2F%231', 0],
    ['p/value/tank%2F%231', 0.6],
    ['p/status', 'stop'],
  ]);
});

test.each([
  [1, NaN, true],
  [NaN, 1, true],
  [NaN, NaN, false],
  [Infinity, Infinity, false],
  ['a', 'b', true],
  [[1, 2], [1, 3], false],
  [{ a: [1] }, { a: [3] }, true],
])('from %p to %p with a deadband of 1 is a change: %p', (last, value, moved) => {
  expect(hasMoved(last, value, 1)).toBe(moved);
});

describe('commands', () => {
  const commands = new Commands(gateway, settings, topics);
  const send = (topic: string, text: string | Buffer, more = {}) =>
    commands.handle({ topic: `p/${topic}`, payload: Buffer.from(text), retained: false, delayMs: 0, ...more });

  test('write one device, or several at once', async () => {
    expect(await send('set/A%2bb', 'H10')).toEqual({ name: 'a+b', ok: true });
    const values = { m1: true, gain: 0.1, 'D10:string': 'ok' };
    expect(await send('set', JSON.stringify({ id: 4, expires: '2999-01-01T00:00:00+09:00', values }))).toEqual({
      id: 4,
      ok: true,
    });
    expect(['D0', 'M1', 'D2:real', 'D10:string'].map((name) => gateway.get(name))).toEqual([16, 1, 0.1, 'ok']);
    expect(gateway.logged).toContain('an MQTT client wrote D0 = H10');
    expect(await send('set/M1', '')).toBeUndefined();
  });

  test.each<[string, string | Buffer, object, string]>([
    ['set/M2', '1', {}, 'not listed'],
    ['set/D0', '1', {}, 'not listed'],
    ['set/M0', '2', {}, '0 or 1'],
    ['set/a%2Bb', '65535', {}, 'at least 0'],
    ['set/gain', '0.11', {}, 'at most 0.1'],
    ['set/D10:string', Buffer.of(0xff), {}, 'not UTF-8'],
    ['set/M0', '1', { retained: true }, 'retained'],
    ['set/M0', '1', { delayMs: 5001 }, 'max_delay'],
    ['set', '{"values": {"M0": 1, "M2": 1}}', {}, 'M2 is not listed'],
    ['set', '{"values": {"M0": 1}, "expires": "2020-01-01T00:00:00Z"}', {}, 'expired'],
    ['set', '{"values": {"M0": 1}, "expire": "2020-01-01T00:00:00Z"}', {}, 'expected'],
    ['set', '{"values": {"M0": null}}', {}, 'expected'],
    ['set', '{', {}, 'expected'],
  ])('%s %s %p is refused', async (topic, text, more, error) => {
    const write = jest.spyOn(gateway.machine, 'write').mockClear();
    expect(await send(topic, text, more)).toMatchObject({ ok: false, error: expect.stringContaining(error) });
    expect(write).not.toHaveBeenCalled();
  });
});

test('a name is one harmless level, and a trial has a topic of its own on a shared broker', () => {
  expect(topicLevel('温度+#/%\0\uffff')).toBe('温度%2B%23%2F%25%00%EF%BF%BF');
  expect(identityOf(gateway, settings)).toEqual({ topic: 'rungate/a%2Fb', clientId: 'rungate/a%2Fb' });
  const shared = { ...settings, host: 'broker.invalid', topic: 't', clientId: 'c' };
  expect(identityOf(gateway, shared)).toEqual({ topic: 't-sim', clientId: 'c-sim' });
});

test('a credential that is missing is named', async () => {
  await expect(readCredentials({ ...settings, password: { env: 'RUNGATE_UNSET' } })).rejects.toThrow(
    'password: the variable RUNGATE_UNSET is not set',
  );
  await expect(readCredentials({ ...settings, tls: { ca: '/none/ca.pem' } })).rejects.toThrow('tls.ca: cannot read');
});

test.each([
  ['publish: [D0, levl]', /3:\d+.*neither a device nor a label/s],
  ['publish: [D0-D3, d2]', /d2 is listed twice/],
  ['publish: [D0-D2000]', /at most 1000/],
  ['publish: {device: D0-D1, name: a}', /cannot have one name/],
  ['publish: {device: M0, deadband: 1}', /no deadband/],
  ['write: true', /list the devices/],
  ['topic: "a/#"', /no \+, #/],
  ['tls: {cert: a.pem}', /go together/],
  ['password: {env: A}', /needs a username/],
  ['username: a, password: swordfish', /does not belong in this file.*password: \*+\n/s],
])('check refuses %s', (keys, message) => {
  expect(() => projectOf(`servers: {mqtt: {${keys}}}`)).toThrow(message);
});
