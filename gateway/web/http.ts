// Reading a request's body, and writing a reply.
import { STATUS_CODES, type IncomingMessage, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { ApiError } from './api/errors';
import { Reply } from './api/reply';

const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'X-Frame-Options': 'DENY',
  'Cross-Origin-Resource-Policy': 'same-origin',
  // With no-referrer, a browser may send "Origin: null" to the page's own server.
  'Referrer-Policy': 'same-origin',
  'Cache-Control': 'no-store',
};

export function withHeaders({ status, contentType, body, headers }: Reply, more: Record<string, string>): Reply {
  return new Reply(status, contentType, body, { ...headers, ...more });
}

function headersOf({ status, contentType, body, headers }: Reply): Record<string, string> {
  const content = { 'Content-Type': contentType, 'Content-Length': String(Buffer.byteLength(body)) };
  // A challenge for Basic would have a browser put up a dialog of its own, and keep the password past a logout.
  const challenge = status === 401 ? { 'WWW-Authenticate': 'Bearer realm="rungate"' } : undefined;
  return { ...SECURITY_HEADERS, ...(status === 304 ? {} : content), ...challenge, ...headers };
}

export function send(response: ServerResponse, reply: Reply): void {
  response.writeHead(reply.status, headersOf(reply)).end(reply.body);
}

/** For a request to upgrade, which has no `ServerResponse`. */
export function sendAndClose(socket: Duplex, reply: Reply): void {
  const lines = Object.entries({ ...headersOf(reply), Connection: 'close' }).map((pair) => pair.join(': '));
  socket.write([`HTTP/1.1 ${reply.status} ${STATUS_CODES[reply.status]}`, ...lines, '', ''].join('\r\n'));
  socket.end(reply.body, () => socket.destroy());
}

/** A form on another site cannot send JSON's type, and a script there must ask first, which is never granted. */
export async function readJson(request: IncomingMessage, mostBytes: number): Promise<unknown> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? ''))
    throw new ApiError('unsupported-type', 'the Content-Type must be application/json');
  const bytes = await readBody(request, mostBytes);
  try {
    return bytes.length === 0 ? {} : JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    throw new ApiError('bad-request', 'the body is not JSON in UTF-8');
  }
}

/** What is too much is read and dropped, so that the client gets its answer. The request's time limit ends that. */
function readBody(request: IncomingMessage, mostBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    const cutOff = (): void => reject(new ApiError('bad-request', 'the body was cut off'));
    if (request.destroyed) return cutOff();
    request.on('close', cutOff).on('end', () => resolve(Buffer.concat(chunks)));
    request.on('data', (chunk: Buffer) => {
      if ((length += chunk.length) <= mostBytes) chunks.push(chunk);
      else reject(new ApiError('too-large', `a body can have ${mostBytes} bytes`));
    });
  });
}
