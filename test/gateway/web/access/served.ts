// The web server on a virtual gateway, with real clients. Call `afterEach(stopServers)`.
import { generateKeyPairSync, sign } from 'node:crypto';
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { ACCOUNTS_NAME } from '../../../../gateway/web/access/accounts-file';
import { editAccounts } from '../../../../gateway/web/access/edit-accounts';
import { digestOf, hashPassword } from '../../../../gateway/web/access/secrets';
import { startWebServer, type WebOptions } from '../../../../gateway/web/server';
import { cleanUp, temporaryProject } from '../../../support/gateway';
import { VirtualGateway } from '../../../support/virtual-gateway';

export const SESSION = '/api/v1/session';
export const PASSWORD = 'pässword: one';
export const TOKEN = 'the-token-of-a-viewer';
/** Only ever injected: no test connects to it. */
export const ELSEWHERE = '192.0.2.7';
const CHEAP = { N: 2, r: 8, p: 1 };
const stops: (() => Promise<void>)[] = [];

export async function stopServers() {
  await Promise.all(stops.splice(0).map((stop) => stop()));
  await cleanUp();
}

export const basic = (name: string, password: string) => ({
  authorization: `Basic ${Buffer.from(`${name}:${password}`).toString('base64')}`,
});

/** ann and bob are operators with `PASSWORD`, and scraper a viewer with `TOKEN`. */
export async function serve(keys = '', { ca, ...options }: Partial<WebOptions> & { ca?: string } = {}) {
  const gateway = new VirtualGateway(`servers: {web: {port: 0, ${keys}}}`);
  const dir = temporaryProject({ 'page/index.html': '<p>page', 'secret.txt': 'secret' });
  const file = join(dir, ACCOUNTS_NAME);
  const setPassword = async (name: string, password: string) => {
    const account = { name, role: 'operator' as const, scrypt: await hashPassword(password, CHEAP) };
    await editAccounts(file, (all) => [...all.filter((each) => each.name !== name), account]);
  };
  await editAccounts(file, () => [{ name: 'scraper', role: 'viewer', token: digestOf(TOKEN) }]);
  for (const name of ['ann', 'bob']) await setPassword(name, PASSWORD);

  /** The address that clients seem to have, and the server's clock. */
  const world = { from: '127.0.0.1', ms: 0 };
  const server = await startWebServer(gateway, gateway.project.servers.web, {
    accountsDir: dir,
    pageDir: join(dir, 'page'),
    addressOf: () => world.from,
    now: () => world.ms,
    ...options,
  });
  stops.push(() => server.close());

  const ask = async (method: string, path: string, headers = {}, body?: unknown) => {
    const type = body === undefined ? {} : { 'content-type': 'application/json' };
    const target = { host: '127.0.0.1', port: server.port, agent: false, ca };
    const request = (ca ? httpsRequest : httpRequest)({ ...target, method, path, headers: { ...type, ...headers } });
    const [response] = await once(request.end(typeof body === 'object' ? JSON.stringify(body) : body), 'response');
    const text = Buffer.concat(await response.toArray()).toString();
    const json = text.startsWith('{') ? JSON.parse(text) : undefined;
    return { status: response.statusCode, headers: response.headers, text, json };
  };
  const logIn = async (body: object = { name: 'ann', password: PASSWORD }, headers = {}) => {
    const reply = await ask('POST', SESSION, headers, body);
    return { ...reply, as: { cookie: reply.headers['set-cookie']?.[0].split(';')[0] } };
  };
  /** Rejects with the status of a refusal. */
  const open = async (headers = {}) => {
    const socket = new WebSocket(`${server.url}api/v1/live`, { headers, ca });
    const closed = new Promise((resolve) => socket.on('close', resolve));
    const [first] = await once(socket, 'message');
    return { socket, closed, first: JSON.parse(first) };
  };
  /** A bare connection, and all that it was sent by the time it closed. */
  const raw = (bytes = '') => {
    let text = '';
    const socket = connect(server.port, '127.0.0.1').on('error', () => {});
    socket.on('data', (more) => (text += more)).write(bytes);
    return new Promise<string>((resolve) => socket.on('close', () => resolve(text)));
  };
  const view = async (headers = {}) => (await ask('GET', '/api/v1/status', headers)).status;
  const change = async (headers = {}) => (await ask('POST', '/api/v1/mode', headers, { mode: 'stop' })).status;
  return { gateway, server, world, file, setPassword, ask, logIn, open, raw, view, change };
}

function der(tag: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

/** A self-signed certificate for 127.0.0.1, made here so that no key is committed and no openssl needed. */
export function certificate(lastYear = 2049) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const hex = (text: string) => Buffer.from(text, 'hex');
  const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
  const newYearsEve = (year: number) => der(0x17, Buffer.from(`${String(year).slice(2)}1231000000Z`));
  const ecdsaWithSha256 = sequence(hex('06082a8648ce3d040302'));
  const name = sequence(der(0x31, sequence(hex('0603550403'), der(0x0c, Buffer.from('test')))));
  const altName = sequence(hex('0603551d11'), der(0x04, sequence(der(0x87, hex('7f000001')))));
  const signed = sequence(
    hex('a003020102020101'),
    ecdsaWithSha256,
    name,
    sequence(newYearsEve(2000), newYearsEve(lastYear)),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(altName)),
  );
  const whole = sequence(signed, ecdsaWithSha256, der(0x03, hex('00'), sign('sha256', signed, privateKey)));
  const lines = whole.toString('base64').match(/.{1,64}/g);
  return {
    cert: ['-----BEGIN CERTIFICATE-----', ...lines, '-----END CERTIFICATE-----', ''].join('\n'),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }) as string,
    lockedKey: privateKey.export({ type: 'pkcs8', format: 'pem', cipher: 'aes-128-cbc', passphrase: 'x' }) as string,
  };
}
