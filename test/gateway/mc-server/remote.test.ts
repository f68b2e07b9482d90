import { join } from 'node:path';
import { Refused } from '../../../gateway/interface/gateway';
import { ATTEMPTS } from '../../../gateway/mc-server/remote-password';
import { cleanUp, temporaryProject } from '../../support/gateway';
import { projectOf } from '../../support/virtual-gateway';
import { OPEN, clientAt, TestStation } from './station';

const [RUN, STOP, PAUSE] = ['0110 0000 0100 00 00', '0210 0000 0100', '0310 0000 0100'];
const [LATCH_CLEAR, RESET, CLEAR_ERROR] = ['0510 0000 0100', '0610 0000 0100', '1716 0000'];
const [READ, WRITE] = ['0104 0000 000000A8 0100', '0114 0000 000000A8 0100 0500'];
const DIVIDE = 'IF M9 THEN D9 := 1 / D8; END_IF;';

afterEach(async () => {
  jest.restoreAllMocks();
  await cleanUp();
});

test('the CPU type and an echo', async () => {
  const cpu = new TestStation('');
  expect(await cpu.ask('0101 0000')).toBe(`${Buffer.from('Q03UDECPU       ').toString('hex').toUpperCase()}6802`);
  expect(await cpu.askAscii('0101 0000')).toBe('Q03UDECPU       0268');
  expect(await cpu.ask('1906 0000 0200 4142')).toBe('02004142');
  expect(await cpu.askAscii('0619 0000 0003 ABC')).toBe('0003ABC');
  jest.spyOn(cpu, 'readRaw').mockRejectedValue(new Refused('the gateway is shutting down'));
  expect(await cpu.ask(READ)).toBe('!C05E');
});

test('writes and remote commands each need their own permission', async () => {
  const writer = new TestStation('write: [D1-D9]');
  for (const request of [RUN, STOP, PAUSE, LATCH_CLEAR, RESET, CLEAR_ERROR, WRITE])
    expect(await writer.ask(request)).toBe('!0055');
  expect(await writer.ask('0114 0000 010000A8 0100 0500')).toBe('');
  expect([writer.status().mode, ...writer.values('D0', 'D1')]).toEqual(['run', 0, 5]);
  writer.machine.setMode('stop');
  expect([await writer.ask('0110 0000 0100 02 00'), writer.get('D1')]).toEqual(['!0055', 5]);

  const operator = new TestStation('remote_control: true');
  expect([await operator.ask(WRITE), await operator.ask(STOP)]).toEqual(['!0055', '']);
  expect(await operator.binary('03 FF 0A00 01000000 2044 01 00 0500')).toBe('8355');
  expect(operator.logged).toContain('STOP requested by client 127.0.0.1');
});

test('modes show in SD203, and a reset or a latch clear needs STOP', async () => {
  const cpu = new TestStation();
  const after = async (request: string) => [await cpu.ask(request), await cpu.ask('0104 0000 CB0000A9 0100')];
  cpu.set('D0', 1);
  expect(await after(RESET)).toEqual(['!4013', '0000']);
  expect(await after(LATCH_CLEAR)).toEqual(['!4013', '0000']);
  expect(await after('0110 0000 0100 02 00')).toEqual(['', '0000']);
  expect(await after('0210 0000 0200')).toEqual(['!C05C', '0000']);
  expect(await after(PAUSE)).toEqual(['', '2300']);
  expect(await after(STOP)).toEqual(['', '2200']);
  expect(await after('0110 0000 0100 03 00')).toEqual(['!C05C', '2200']);
  expect(await after(RUN)).toEqual(['', '0000']);
  expect(cpu.get('D0')).toBe(1);
  await cpu.ask(STOP);
  expect(await after(RESET)).toEqual(['', '0000']);
  expect(cpu.get('D0')).toBe(0);
});

test.each([
  ['RUN that clears what is not latched', ['0110 0000 0100 01 00'], [0, 1, 0, 1, 0, 3, 1, 1]],
  ['RUN that clears all', ['0110 0000 0300 02 00'], [0, 0, 0, 0, 0, 3, 4, 1]],
  ['a latch clear', [LATCH_CLEAR, RUN], [0, 0, 0, 0, 0, 3, 4, 1]],
])('%s', async (_, requests, expected) => {
  const st = 'VAR plain : INT := 3; END_VAR VAR RETAIN kept : INT := 4; END_VAR ;';
  const cpu = new TestStation(OPEN, 'cpu: {latch: [D10-D19]}', st);
  const names = ['D9', 'D10', 'D20', 'L0', 'Y10', 'plain', 'kept', 'ZR0'];
  for (const name of names) cpu.set(name, 1);
  cpu.machine.scan(1);
  for (const request of [STOP, ...requests]) expect(await cpu.ask(request)).toBe('');
  cpu.machine.scan(1);
  expect([cpu.status().mode, cpu.get('SM400')]).toEqual(['run', 1]);
  expect(cpu.values(...names)).toEqual(expected);
});

test('an error is cleared only if it did not stop the CPU', async () => {
  const [going, stopped] = ['continue', 'stop'].map((onError) => {
    const cpu = new TestStation(OPEN, `cpu: {on_error: ${onError}}`, DIVIDE);
    cpu.set('M9', 1);
    cpu.machine.scan(1);
    expect(cpu.get('SD0')).toBe(4100);
    return cpu;
  });
  expect([await going.ask(CLEAR_ERROR), going.get('SD0'), going.status().error]).toEqual(['', 0, null]);
  for (const request of [CLEAR_ERROR, '0110 0000 0100 02 00', PAUSE]) expect(await stopped.ask(request)).toBe('!4010');
  expect(stopped.values('SD0', 'M9')).toEqual([4100, 1]);
  expect([await stopped.ask(RESET), stopped.status().mode]).toEqual(['', 'run']);
});

describe('the remote password', () => {
  const [UNLOCK, LOCK, WRONG] = ['3016 0000 0400 30313233', '3116 0000 0400 30313233', '3016 0000 0400 30313234'];

  test('opens one connection, until that locks it again', async () => {
    const cpu = new TestStation(`${OPEN}, password: 0123`);
    for (const request of [READ, WRITE, STOP, LOCK]) expect(await cpu.ask(request)).toBe('!C201');
    expect(await cpu.binary('01 FF 0A00 00000000 2044 01 00')).toBe('8155');
    expect([await cpu.ask(WRONG), await cpu.ask(READ)]).toEqual(['!C200', '!C201']);
    expect([await cpu.askAscii('1630 0000 0004 0123'), await cpu.ask(READ)]).toEqual(['', '0000']);
    expect(await cpu.ask(READ, clientAt())).toBe('!C201');
    expect([await cpu.ask(LOCK), await cpu.ask(READ)]).toEqual(['', '!C201']);
    expect(cpu.logged).toEqual(['client 127.0.0.1 gave a wrong remote password']);
  });

  test('over UDP opens one address and port, until it falls idle', async () => {
    const now = jest.spyOn(performance, 'now').mockReturnValue(0);
    const cpu = new TestStation('password: 0123, idle_timeout: 10s');
    const from = (port: number) => clientAt('127.0.0.1', 'udp', port);
    await cpu.ask(UNLOCK, from(1));
    for (const ms of [9000, 18000]) {
      now.mockReturnValue(ms);
      expect([await cpu.ask(READ, from(1)), await cpu.ask(READ, from(2))]).toEqual(['0000', '!C201']);
    }
    now.mockReturnValue(28001);
    expect(await cpu.ask(READ, from(1))).toBe('!C201');
  });

  test('attempts are limited for an address, whatever its connection, and for all together', async () => {
    const now = jest.spyOn(performance, 'now').mockReturnValue(0);
    const cpu = new TestStation('password: 0123');
    for (let tried = 0; tried < ATTEMPTS.each; tried++) await cpu.ask(WRONG, clientAt());
    expect([await cpu.ask(UNLOCK), await cpu.ask(UNLOCK, clientAt('127.0.0.2'))]).toEqual(['!C200', '']);
    for (let tried = 0; tried < ATTEMPTS.all; tried++) await cpu.ask(WRONG, clientAt(`127.0.1.${tried}`));
    expect(await cpu.ask(UNLOCK, clientAt('127.0.0.2'))).toBe('!C200');
    now.mockReturnValue(ATTEMPTS.periodMs);
    expect(await cpu.ask(UNLOCK)).toBe('');
  });

  test('comes from a file or the environment, and the server does not start without it', async () => {
    const dir = temporaryProject({ good: '0123\r\n', empty: '\n' });
    jest.replaceProperty(process, 'env', { MC_PASSWORD: '0123' });
    for (const keys of [`password_file: ${join(dir, 'good')}`, 'password_env: MC_PASSWORD']) {
      const cpu = new TestStation(keys);
      expect([await cpu.ask(READ), await cpu.ask(UNLOCK)]).toEqual(['!C201', '']);
    }
    expect(() => new TestStation('password_env: UNSET')).toThrow('servers.mc.password_env: the environment has no');
    expect(() => new TestStation(`password_file: ${join(dir, 'none')}`)).toThrow(/cannot read .*none \(ENOENT\)/);
    expect(() => new TestStation(`password_file: ${join(dir, 'empty')}`)).toThrow('must hold 4 to 32');
  });

  test('mistakes are found by check', () => {
    expect(() => projectOf('servers: {mc: {password: abc}}')).toThrow(/rungate.yaml:3:.*expected 4 to 32/);
    expect(() => projectOf('servers: {mc: {password: }}')).toThrow('expected 4 to 32');
    expect(() => projectOf('servers: {mc: {password: abcd, password_env: A}}')).toThrow('set only one of');
  });
});
