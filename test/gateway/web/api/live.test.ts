import type { Topic } from '../../../../gateway/web/api/contract';
import { BEHIND_BYTES, LATE_UPDATES, MOST_SKIPPED, MOST_SUBSCRIPTIONS } from '../../../../gateway/web/api/live-client';
import { HEARTBEAT_MS, UPDATE_MS } from '../../../../gateway/web/api/live-hub';
import { REST_MS, SLICE } from '../../../../gateway/web/api/pacer';
import { ApiRig } from './rig';

let rig: ApiRig;
const pass = (ms = UPDATE_MS) => jest.advanceTimersByTimeAsync(ms);
const valuesIn = (page) => page.take('update').map(({ data }) => data.readings.map((it) => it.error ?? it.value));

beforeEach(() => jest.useFakeTimers());
afterEach(() => {
  rig.api.close();
  jest.useRealTimers();
});

test('values come at once, then only when they change, and no more after an unsubscribe', async () => {
  rig = new ApiRig();
  const page = rig.connect();
  page.subscribe(7, 'values', { names: ['D0', 'M1'] });
  await pass(0);
  expect(page.messages.map(({ type, id }) => [type, id])).toEqual([
    ['heartbeat', undefined],
    ['update', 7],
  ]);
  await pass(2 * UPDATE_MS);
  rig.gateway.set('D0', 5);
  await pass();
  expect(valuesIn(page)).toEqual([
    [0, 0],
    [5, 0],
  ]);
  page.client.receive('{"type":"unsubscribe","id":7}');
  rig.gateway.set('D0', 6);
  await pass();
  expect(valuesIn(page)).toEqual([]);
});

test('ten pages share their reads, and only those with a Y are in the one that needs the scan', async () => {
  rig = new ApiRig();
  for (let at = 0; at < 10; at++) {
    const page = rig.connect();
    page.subscribe(1, 'values', { names: ['D0', `M${at}`] });
    page.subscribe(2, 'values', { names: ['Y0', 'X0'] });
  }
  await pass();
  const readRaw = jest.spyOn(rig.gateway, 'readRaw');
  await pass();
  expect(readRaw.mock.calls.map(([locations]) => locations.length)).toEqual([11, 2]);
});

test('a reload changes the revision, and names are found again, even in the middle of a read', async () => {
  rig = new ApiRig('', 'VAR_GLOBAL Old AT D0 : INT; Moved AT D1 : INT; END_VAR ;');
  rig.gateway.set('D1', 1);
  rig.gateway.set('D2', 2);
  const page = rig.connect();
  page.subscribe(1, 'values', { names: ['Old', 'Moved', 'Fresh'] });
  await pass(0);
  const readRaw = rig.gateway.readRaw.bind(rig.gateway);
  jest.spyOn(rig.gateway, 'readRaw').mockImplementationOnce((locations) => {
    rig.reload('VAR_GLOBAL Fresh AT D1 : INT; Moved AT D2 : INT; END_VAR ;');
    return readRaw(locations);
  });
  await pass();
  const unknown = expect.stringContaining('neither a device nor a label');
  expect(valuesIn(page)).toEqual([
    [0, 1, unknown],
    [unknown, 2, 1],
  ]);
  const [before, after] = page.take('heartbeat');
  expect(after.revision).not.toBe(before.revision);
  expect((await rig.ask('status')).json.revision).toBe(after.revision);
});

test('the heartbeat goes on while the scan is frozen, and names the stall', async () => {
  rig = new ApiRig();
  let unfreeze;
  jest.spyOn(rig.api.health, 'findStall').mockReturnValue(new Promise((resolve) => (unfreeze = resolve)));
  jest.spyOn(rig.gateway, 'readRaw').mockReturnValue(new Promise(() => {}));
  const page = rig.connect();
  page.subscribe(1, 'status');
  await pass(2 * HEARTBEAT_MS);
  unfreeze('the scan thread');
  await pass(0);
  expect(page.take('heartbeat').map(({ stall }) => stall)).toEqual([null, null, null, 'the scan thread']);
  expect(page.take('update')[0].data).toMatchObject({ annunciators: null, annunciatorCount: null });
});

test('a client that is behind gets nothing until it catches up, and is dropped if it never does', async () => {
  rig = new ApiRig();
  const page = rig.connect();
  page.subscribe(1, 'values', { names: ['D0'] });
  await pass(0);
  page.messages = [];
  page.unsent = BEHIND_BYTES + 1;
  rig.gateway.set('D0', 1);
  await pass(MOST_SKIPPED * UPDATE_MS);
  expect([page.messages, page.isDropped]).toEqual([[], false]);
  page.unsent = 0;
  await pass();
  expect(valuesIn(page)).toEqual([[1]]);
  page.unsent = BEHIND_BYTES + 1;
  await pass((MOST_SKIPPED + 1) * UPDATE_MS);
  expect(page.isDropped).toBe(true);
  expect(rig.gateway.logged).toContain('a page was dropped, since it does not keep up');
});

test('a bad message gets an error, and the connection goes on', async () => {
  rig = new ApiRig('', ';', [{ name: 'jog', changes: true, open: () => ({ next: () => 1 }) }]);
  const page = rig.connect();
  for (const text of ['{', 'null', '{"type":"write","id":1}']) page.client.receive(text);
  page.subscribe(2, 'nothing');
  page.subscribe(3, 'values', { names: 'D0' });
  page.subscribe(4, 'jog');
  for (let id = 10; id <= 10 + MOST_SUBSCRIPTIONS; id++) page.subscribe(id, 'values', { names: [] });
  expect(page.take('error').map(({ id, error, ended }) => [id, error.code, ended])).toEqual([
    [null, 'bad-request', true],
    [null, 'bad-request', true],
    [1, 'bad-request', true],
    [2, 'not-found', true],
    [3, 'bad-request', true],
    [4, 'unauthorized', true],
    [10 + MOST_SUBSCRIPTIONS, 'too-many', true],
  ]);
  await pass();
  expect(page.take('update')).toHaveLength(MOST_SUBSCRIPTIONS);
});

test('a stream repeats itself, and a feed is closed when it is replaced, fails or loses its client', async () => {
  const close = jest.fn();
  const next = jest.fn(() => 'sample');
  const stream: Topic = { name: 'stream', changes: false, isStream: true, open: () => ({ next, close }) };
  rig = new ApiRig('', ';', [stream]);
  const page = rig.connect();
  page.subscribe(1, 'stream');
  page.subscribe(1, 'stream');
  await pass();
  expect([page.take('update').length, close.mock.calls.length]).toEqual([2, 1]);
  next.mockImplementationOnce(() => {
    throw new TypeError('a detail');
  });
  await pass(2 * UPDATE_MS);
  expect(page.take('error')).toEqual([
    { type: 'error', id: 1, ended: true, error: { code: 'internal', message: expect.not.stringContaining('detail') } },
  ]);
  page.subscribe(2, 'stream');
  page.client.close();
  expect([close.mock.calls.length, jest.getTimerCount()]).toEqual([3, 0]);
});

test('data that is late is said to be, and is sent again when it comes', async () => {
  const next = jest.fn((): unknown => 'lit');
  rig = new ApiRig('', ';', [{ name: 'slow', changes: false, open: () => ({ next }) }]);
  const page = rig.connect();
  page.subscribe(1, 'slow');
  await pass(0);
  let finish;
  next.mockReturnValueOnce(new Promise((resolve) => (finish = resolve)));
  await pass(2 * LATE_UPDATES * UPDATE_MS);
  finish('lit');
  await pass(0);
  page.take('heartbeat');
  expect(page.messages).toMatchObject([
    { data: 'lit' },
    { error: { code: 'unavailable' }, ended: false },
    { data: 'lit' },
  ]);
});

test('clients that ask for too much get a slice at a time, and delay no ordinary page', async () => {
  const times: number[] = [];
  const next = () => (times.push(Date.now()), 'x'.repeat(SLICE));
  rig = new ApiRig('', ';', [{ name: 'large', changes: false, open: () => ({ next }) }]);
  const greedy = [rig.connect(), rig.connect()];
  for (const each of greedy) for (let id = 0; id < MOST_SUBSCRIPTIONS; id++) each.subscribe(id, 'large');
  const page = rig.connect();
  page.subscribe(1, 'values', { names: ['D0'] });
  await pass(10_000);
  expect(times.length).toBeLessThan(10_000 / REST_MS + 10);
  const later = times.slice(-50);
  expect(new Set(later).size).toBe(later.length);
  expect(greedy[1].take('error')[0]).toMatchObject({ error: { code: 'unavailable' }, ended: false });

  page.messages = [];
  for (const value of [1, 2, 3]) {
    rig.gateway.set('D0', value);
    await pass(UPDATE_MS + 2 * REST_MS);
  }
  expect(valuesIn(page)).toEqual([[1], [2], [3]]);
});

test('subscriptions that end before they are answered cannot pile up work', async () => {
  const next = jest.fn(() => new Promise(() => {}));
  rig = new ApiRig('', ';', [{ name: 'slow', changes: false, open: () => ({ next }) }]);
  const page = rig.connect();
  for (let count = 0; count < 200; count++) {
    page.subscribe(1, 'slow');
    await pass(REST_MS);
  }
  expect(next).toHaveBeenCalledTimes(2 * MOST_SUBSCRIPTIONS);
});
