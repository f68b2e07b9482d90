import { readFileSync, writeFileSync } from 'node:fs';
import { isLoopback, networkOf } from '../../../../gateway/common/addresses';
import { editAccounts } from '../../../../gateway/web/access/edit-accounts';
import { LINK_MS, MOST_SESSIONS_EACH } from '../../../../gateway/web/access/gatekeeper';
import { ROUTES } from '../../../../gateway/web/routes';
import { basic, ELSEWHERE, PASSWORD, serve, SESSION, stopServers, TOKEN } from './served';

afterEach(stopServers);

const VIEWER = { authorization: `Bearer ${TOKEN}` };
const WRONG = { name: 'ann', password: 'wrong' };

test('on loopback anyone views, and only an operator changes, by name in the log', async () => {
  const { gateway, ask, logIn, open, view, change } = await serve();
  expect((await ask('GET', SESSION)).json).toEqual({
    name: null,
    mayView: true,
    mayChange: false,
    hasPasswords: true,
    expires: null,
  });
  expect([await view(), (await open()).first.type]).toEqual([200, 'heartbeat']);
  expect([await change(), await change(VIEWER), gateway.status().mode]).toEqual([401, 403, 'run']);

  const { as, json, headers } = await logIn({ name: 'Ann ', password: PASSWORD.normalize('NFD') });
  expect(json).toMatchObject({ name: 'ann', mayChange: true });
  expect(headers['set-cookie'][0]).toMatch(
    /^rungate-\d+=[\w-]{43}; Max-Age=43200; Path=\/; HttpOnly; SameSite=Strict$/,
  );
  expect([await change(as), gateway.status().mode]).toEqual([200, 'stop']);
  expect(await change(basic('bob', PASSWORD))).toBe(200);
  expect(gateway.logged).toEqual(
    expect.arrayContaining([
      'operator ann at 127.0.0.1 logged in',
      'STOP requested by operator ann at 127.0.0.1',
      'STOP requested by operator bob at 127.0.0.1',
    ]),
  );
});

test('from elsewhere every route and the WebSocket need a credential, and /healthz tells only the health', async () => {
  const { world, ask, open, view, logIn } = await serve();
  world.from = ELSEWHERE;
  for (const { method, path } of ROUTES.filter(({ path }) => path !== '/healthz'))
    expect([path, (await ask(method, path)).status]).toEqual([path, 401]);
  for (const { method, path } of ROUTES.filter(({ changes }) => changes))
    expect([path, (await ask(method, path, VIEWER)).status]).toEqual([path, 403]);
  await expect(open()).rejects.toThrow('401');
  expect(Object.keys((await ask('GET', '/healthz')).json)).toEqual(['healthy']);
  expect((await ask('GET', '/')).text).toBe('<p>page');
  expect((await ask('GET', SESSION)).json.mayView).toBe(false);

  for (const credential of [VIEWER, basic('ann', PASSWORD), (await logIn()).as])
    expect([await view(credential), (await open(credential)).first.type]).toEqual([200, 'heartbeat']);
  for (const authorization of ['Bearer nonsense', 'Bearer', 'Digest x', basic('ann', 'wrong').authorization])
    expect(await view({ authorization })).toBe(401);
});

test('a proxy is not local, and is believed only when the project says that there is one', async () => {
  const direct = await serve('allowed_hosts: [press.example]');
  for (const name of ['forwarded', 'x-forwarded-for', 'x-real-ip', 'via'])
    expect(await direct.view({ [name]: '127.0.0.1' })).toBe(401);
  expect(await direct.view({ host: 'press.example' })).toBe(401);
  await direct.logIn(undefined, { 'x-forwarded-for': ELSEWHERE });
  expect(direct.gateway.logged).toContain('operator ann at 127.0.0.1 logged in');

  const proxied = await serve('behind_proxy: true, allowed_hosts: [press.example]');
  expect(await proxied.view()).toBe(401);
  const via = { host: 'press.example', origin: 'https://press.example', 'x-forwarded-for': `::1, ${ELSEWHERE}` };
  expect((await proxied.logIn(undefined, via)).headers['set-cookie'][0]).toMatch(/; Secure$/);
  expect(proxied.gateway.logged).toContain(`operator ann at ${ELSEWHERE} logged in`);
});

test('loopback and networks are judged in both families', () => {
  const local = ['127.0.0.1', '127.9.9.9', '::1', '0:0:0:0:0:0:0:1', '::ffff:127.0.0.1', 'LocalHost'];
  const other = ['128.0.0.1', '0.0.0.0', '::', 'fe80::1%lo', '::ffff:192.0.2.7', '127.0.0.1.example', ''];
  expect([...local, ...other].filter(isLoopback)).toEqual(local);
  expect(['2001:db8::1', '2001:0DB8:0:0:1:2:3:4', '2001:db8:0:1::1', 'fe80::1%eth0'].map(networkOf)).toEqual([
    '2001:db8:0:0::/64',
    '2001:db8:0:0::/64',
    '2001:db8:0:1::/64',
    'fe80:0:0:0::/64',
  ]);
});

test("another site's name or page is refused, even with a login", async () => {
  const { server, ask, logIn, open, view, change } = await serve('allowed_hosts: [Press.Example]');
  const { as } = await logIn();
  for (const host of ['localhost:1', '[::1]:80', '192.0.2.1', 'PRESS.example.:8080'])
    expect([host, await view({ ...as, host })]).toEqual([host, 200]);
  for (const host of ['rebound.example', '127.0.0.1.example', 'a.press.example']) {
    expect([host, await view({ ...as, host }), (await ask('GET', '/', { host })).status]).toEqual([host, 403, 403]);
    await expect(open({ ...as, host })).rejects.toThrow('403');
  }
  expect(await view({ host: 'other.example@localhost' })).toBe(400);
  for (const origin of ['http://other.example', 'null', 'http://127.0.0.1:1']) {
    expect([await change({ ...as, origin }), (await logIn(undefined, { origin })).status]).toEqual([403, 403]);
    await expect(open({ ...as, origin })).rejects.toThrow('403');
  }
  expect(await change({ ...as, 'content-type': 'text/plain' })).toBe(415);
  expect(await change({ ...as, origin: server.url.slice(0, -1) })).toBe(200);
});

test('a logout, a new password, a removal and the time limit each end just their own logins and sockets', async () => {
  const { world, file, setPassword, ask, logIn, open, view } = await serve('session_timeout: 1h');
  world.from = ELSEWHERE;
  const visit = async (as: object) => ({ as, ...(await open(as)) });
  const leaving = await visit((await logIn()).as);
  const staying = await visit((await logIn()).as);
  const bob = await visit((await logIn({ name: 'bob', password: PASSWORD })).as);
  const script = await visit(basic('bob', PASSWORD));
  const scraper = await visit(VIEWER);

  await setPassword('bob', 'another password');
  await editAccounts(file, (all) => all.filter(({ name }) => name !== 'scraper'));
  expect((await ask('DELETE', SESSION, leaving.as)).headers['set-cookie'][0]).toMatch(/=; Max-Age=0;/);
  for (const { as, closed } of [leaving, bob, script, scraper])
    expect([await view(as), await closed]).toEqual([401, 4401]);
  expect(await view(basic('bob', 'another password'))).toBe(200);

  world.ms = 3_599_999;
  expect([await view(staying.as), staying.socket.readyState]).toEqual([200, staying.socket.OPEN]);
  world.ms++;
  expect([await view(staying.as), await staying.closed]).toEqual([401, 4401]);
});

test("one login too many ends that name's oldest", async () => {
  const { logIn, change } = await serve();
  const logins = [];
  for (let count = 0; count <= MOST_SESSIONS_EACH; count++) logins.push((await logIn()).as);
  expect([await change(logins[0]), await change(logins[1])]).toEqual([401, 200]);
});

test('guesses are limited by address, however they are sent', async () => {
  const { gateway, world, logIn, view } = await serve();
  world.from = '2001:db8::1';
  const right = await Promise.all(Array.from({ length: 10 }, () => view(basic('ann', PASSWORD))));
  expect(new Set(right)).toEqual(new Set([200]));
  const guesses = await Promise.all(Array.from({ length: 7 }, (_, at) => view(basic('ann', `guess ${at}`))));
  expect(guesses.sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);

  world.from = '2001:db8::2';
  expect(await logIn()).toMatchObject({ status: 429, headers: { 'retry-after': '30' } });
  world.ms = 30_000;
  expect([(await logIn()).status, (await logIn(WRONG)).status, (await logIn()).status]).toEqual([200, 401, 429]);
  world.from = ELSEWHERE;
  expect((await logIn({ name: 'nobody', password: PASSWORD })).json).toEqual((await logIn(WRONG)).json);
  expect(gateway.logged.join()).not.toMatch(/guess|pässword|nobody/);
});

test('guesses from many addresses are limited by name, which does not lock its owner out', async () => {
  const { world, logIn } = await serve();
  const from = async (address: string, body?: object) => ((world.from = address), (await logIn(body)).status);
  await from(ELSEWHERE);
  for (let host = 100; host < 120; host++) expect(await from(`192.0.2.${host}`, WRONG)).toBe(401);
  expect([await from('192.0.2.200'), await from(ELSEWHERE), await from('127.0.0.1')]).toEqual([429, 200, 200]);
});

test('the link logs in once, and not after an hour', async () => {
  const { server, world, logIn, change } = await serve();
  const tokenOf = (link: string) => ({ token: /^http:\/\/127\.0\.0\.1:\d+\/#\/login\?token=(.{22})$/.exec(link)[1] });
  expect((await logIn({ token: '' })).status).toBe(401);
  const link = tokenOf(server.newLink());
  expect((await logIn({ token: 'wrong' })).status).toBe(401);
  const [first, second] = (await Promise.all([logIn(link), logIn(link)])).sort((a, b) => a.status - b.status);
  expect([await change(first.as), second.status]).toEqual([200, 401]);
  const late = tokenOf(server.newLink());
  world.ms = LINK_MS;
  expect((await logIn(late)).status).toBe(401);
});

test('a damaged or newer file lets nobody in, and says why once', async () => {
  const { gateway, file, logIn, view } = await serve();
  const good = readFileSync(file, 'utf8');
  const damaged = {
    'it is not JSON': good.slice(0, 50),
    'it has format 2, and this rungate reads format 1': good.replace('"format": 1', '"format": 2'),
    'accounts.1.scrypt.N is not valid': good.replace('"N": 2', '"N": 3'),
  };
  for (const [why, text] of Object.entries(damaged)) {
    writeFileSync(file, text);
    expect([await view(VIEWER), await view(VIEWER), await view()]).toEqual([401, 401, 200]);
    expect(gateway.logged.filter((line) => line.startsWith(`${file} cannot be used: ${why}.`))).toHaveLength(1);
  }
  writeFileSync(file, good);
  expect((await logIn()).status).toBe(200);
});
