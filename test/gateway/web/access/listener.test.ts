import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FileDiagnostics } from '../../../../gateway/project/file-diagnostics';
import { loadProject } from '../../../../gateway/project/load';
import { restartKeys } from '../../../../gateway/surroundings/restart-keys';
import { MESSAGES, MOST_MESSAGE_BYTES } from '../../../../gateway/web/live-sockets';
import { MOST_BODY_BYTES } from '../../../../gateway/web/router';
import { startWebServer } from '../../../../gateway/web/server';
import { temporaryProject } from '../../../support/gateway';
import { projectOf } from '../../../support/virtual-gateway';
import { certificate, ELSEWHERE, serve, SESSION, stopServers, TOKEN } from './served';

afterEach(stopServers);

const GET = 'GET /api/v1/session HTTP/1.1\r\nHost: localhost\r\n';

test("the page's files are served with their guards, and no others", async () => {
  const { ask } = await serve();
  const { headers } = await ask('GET', '/?x');
  expect(headers).toMatchObject({ 'content-type': 'text/html; charset=utf-8', 'x-content-type-options': 'nosniff' });
  expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';.*frame-ancestors 'none'/);
  expect((await ask('GET', '/', { 'if-none-match': headers.etag })).status).toBe(304);
  expect(await ask('HEAD', '/')).toMatchObject({ status: 200, text: '' });
  for (const path of ['/../secret.txt', '/%2e%2e/secret.txt', '/../operators.json', '//', '/%', '/api/v1/none'])
    expect([path, (await ask('GET', path)).json.error.code]).toEqual([path, 'not-found']);
  expect((await ask('GET', '/api/v1/status')).headers['cache-control']).toBe('no-store');
});

test('bad and large bodies are refused', async () => {
  const { ask, logIn } = await serve();
  const { as } = await logIn();
  const post = async (body: string, more = {}) => (await ask('POST', '/api/v1/mode', { ...as, ...more }, body)).status;
  const full = '{"mode": "stop"}'.padEnd(MOST_BODY_BYTES);
  expect([await post(full), await post(`${full} `), await post('{')]).toEqual([200, 413, 400]);
  expect(await post(`${full} `, { 'transfer-encoding': 'chunked' })).toBe(413);
  for (const body of ['null', '[]', '{"name": "ann"}', '{"token": 1}'])
    expect((await ask('POST', SESSION, {}, body)).status).toBe(400);
  expect((await ask('PUT', SESSION)).status).toBe(405);
});

test('a socket that sends too much is closed, and the others carry on', async () => {
  const { open } = await serve();
  const [large, binary, flood, quiet] = await Promise.all([open(), open(), open(), open()]);
  large.socket.send('x'.repeat(MOST_MESSAGE_BYTES + 1));
  binary.socket.send(Buffer.of(1));
  for (let count = 0; count < 4 * MESSAGES.burst; count++) flood.socket.send('{"type": "unsubscribe", "id": 1}');
  expect(await Promise.all([large.closed, binary.closed, flood.closed])).toEqual([1009, 1003, 1008]);
  expect(quiet.socket.readyState).toBe(quiet.socket.OPEN);
});

test('silent, slow and hasty connections are closed', async () => {
  const slow = await serve('', { requestMs: 200 });
  const halfBody = `${GET.replace('GET', 'POST')}Content-Type: application/json\r\nContent-Length: 9\r\n\r\n{`;
  for (const reply of await Promise.all(['', GET, halfBody].map(slow.raw))) expect(reply).toMatch(/^(HTTP\/1.1 408|$)/);
  const { raw, view } = await serve();
  expect(await raw(`${GET}\r\n`.repeat(100))).toBe('');
  expect(await view()).toBe(200);
});

test('allow and max_connections hold, and one other machine gets only its share', async () => {
  const narrow = await serve('allow: [127.0.0.2]');
  expect(await narrow.raw(`${GET}\r\n`)).toBe('');
  expect(narrow.gateway.logged).toContain('web client 127.0.0.1 was turned away: it is not in servers.web.allow');

  const { gateway, world, open, raw } = await serve('max_connections: 9');
  world.from = ELSEWHERE;
  for (let count = 0; count < 8; count++) await open({ authorization: `Bearer ${TOKEN}` });
  await raw();
  world.from = '127.0.0.1';
  await open();
  await raw();
  expect(gateway.logged.slice(-2).map((line) => line.split(': ')[1])).toEqual([
    'it has 8 connections already',
    'all 9 connections are in use',
  ]);
});

test('a taken port stops the start, unless a simulation has named none', async () => {
  const { gateway, server } = await serve();
  const start = (isDefaultPort: boolean) =>
    startWebServer(
      gateway,
      { ...gateway.project.servers.web, port: server.port, isDefaultPort },
      { accountsDir: temporaryProject() },
    );
  const refusal = `servers.web: cannot listen on 127.0.0.1, TCP port ${server.port}: another program or server has that`;
  await expect(start(false)).rejects.toThrow(refusal);
  const second = await start(true);
  await second.close();
  expect(second.port).not.toBe(server.port);
  jest.spyOn(gateway, 'status').mockReturnValue({ ...gateway.status(), simulated: false });
  await expect(start(true)).rejects.toThrow(refusal);
});

test('TLS carries the page, a Secure cookie and the socket, and a reload renews the certificate', async () => {
  const [old, renewed] = [certificate(), certificate()];
  const dir = temporaryProject(old);
  const keys = `tls: {cert: ${dir}/cert, key: ${dir}/key}`;
  const { gateway, server, logIn, open, raw, view, change } = await serve(keys, { ca: old.cert });
  const { as, headers } = await logIn();
  expect(headers['set-cookie'][0]).toMatch(/; Secure$/);
  expect((await open({ ...as, origin: server.url.slice(0, -1) })).first.type).toBe('heartbeat');
  expect(await change({ ...as, origin: `http://127.0.0.1:${server.port}` })).toBe(403);
  expect(await raw(`${GET}\r\n`)).not.toContain('HTTP');

  writeFileSync(join(dir, 'cert'), renewed.cert);
  gateway.events.emit('reload', gateway.project);
  expect([await view(), gateway.logged.at(-1)]).toEqual([200, expect.stringContaining('stays as it was')]);
  writeFileSync(join(dir, 'key'), renewed.key);
  gateway.events.emit('reload', gateway.project);
  await expect(view()).rejects.toThrow(/self.signed/);

  const silent = await serve(keys, { requestMs: 100 });
  expect(await silent.raw()).toBe('');
});

test('a missing certificate stops the start', async () => {
  await expect(serve('tls: {cert: /none/cert, key: /none/key}')).rejects.toThrow(
    'servers.web.tls.cert: there is no file',
  );
});

test.each([
  ['tls: {cert: cert, key: key}, host: 0.0.0.0', /^$/],
  ['host: "::1"', /^$/],
  ['host: 0.0.0.0', /warning: servers.web: passwords and logins will cross the network unencrypted/],
  ['tls: {cert: none, key: key}', /error: servers.web.tls.cert: there is no file .*none/],
  ['tls: {cert: cert, key: /none/key}', /warning: servers.web.tls.key: there is no file \/none\/key/],
  ['tls: {cert: ., key: key}', /tls.cert: .* is not a PEM file/],
  ['tls: {cert: key, key: cert}', /tls.cert: .*key holds no certificate/],
  ['tls: {cert: cert, key: cert}', /tls.key: .*cert holds no private key/],
  ['tls: {cert: cert, key: lockedKey}', /tls.key: .* has a passphrase/],
  ['tls: {cert: cert, key: oldKey}', /tls.key: .* is not the key of the first certificate/],
  ['tls: {cert: old, key: oldKey}', /warning: servers.web.tls.cert: the certificate expired on 2001-12-31/],
  ['tls: {cert: cert}', /error: servers.web.tls.*key/],
  ['allowed_hosts: ["http://press"]', /expected a name with no scheme/],
  ['allowed_hosts: ["*"]', /expected a name with no scheme/],
  ['write: true', /an operator may change anything/],
])('check on {%s}', (keys, expected) => {
  const old = certificate(2001);
  const yaml = `format: 1\nprograms: [main.st]\nservers: {web: {${keys}}}\n`;
  const dir = temporaryProject({
    ...certificate(),
    old: old.cert,
    oldKey: old.key,
    'main.st': ';',
    'rungate.yaml': yaml,
  });
  const diagnostics = new FileDiagnostics();
  loadProject(dir, diagnostics, { checkOnly: true });
  expect(diagnostics.format()).toMatch(expected);
});

test('turning a server on with no keys needs a restart', () => {
  expect(restartKeys(projectOf(''), projectOf('servers: {web: {}}'))).toEqual(['servers.web']);
});
