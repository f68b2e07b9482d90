import type { ErrorBody, ErrorCode } from '../../api/types';

const PATIENCE_MS = 15_000;

export class RequestError extends Error {
  constructor(
    readonly code: ErrorCode | 'no-answer',
    message: string,
  ) {
    super(message);
  }
}

/** A message with no full stop starts in lower case. One that has it may start with a name, which stays as it is. */
export const sentence = (text: string): string =>
  /[.!?]$/.test(text) ? text : `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

export const messageOf = (error: unknown): string => sentence(error instanceof Error ? error.message : String(error));

interface Options {
  readonly method?: 'GET' | 'POST' | 'DELETE';
  readonly patienceMs?: number;
}

/** `path` is under /api/v1/, as in 'status'. With a body it is a POST. Rejects with `RequestError`. */
export async function request<Result>(path: string, body?: unknown, options: Options = {}): Promise<Result> {
  const { method = body === undefined ? 'GET' : 'POST', patienceMs = PATIENCE_MS } = options;
  const content =
    body === undefined ? {} : { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  let response, data;
  try {
    response = await fetch(`/api/v1/${path}`, { method, signal: AbortSignal.timeout(patienceMs), ...content });
    data = await response.json();
  } catch {
    const doubt = method === 'GET' ? '' : ', so this may or may not have been done';
    throw new RequestError('no-answer', `The gateway did not answer${doubt}.`);
  }
  if (response.ok) return data;
  const { error } = data as Partial<ErrorBody>;
  throw new RequestError(error?.code ?? 'internal', error?.message ?? `The gateway answered ${response.status}.`);
}
