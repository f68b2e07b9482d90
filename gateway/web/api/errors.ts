import type { ZodType } from 'zod';
import { RequestRefused } from '../../../runtime/scan/requests';
import type { Log } from '../../common/log';
import { Refused } from '../../interface/gateway';
import { Reply } from './reply';
import type { ErrorBody, ErrorCode, Problem } from './types';

export const HTTP_STATUS: Readonly<Record<ErrorCode, number>> = {
  'bad-request': 400,
  unauthorized: 401,
  forbidden: 403,
  'not-found': 404,
  'method-not-allowed': 405,
  refused: 409,
  'too-large': 413,
  'unsupported-type': 415,
  'too-many': 429,
  internal: 500,
  unavailable: 503,
};

/** A request that changed nothing. The message is for whoever asked. */
export class ApiError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** What the client is told. The details of a fault of ours go only to the log. */
export function problemOf(error: unknown, log: Log): Problem {
  if (error instanceof ApiError) return { code: error.code, message: error.message };
  if (error instanceof Refused) {
    const isSilent = error.cause instanceof RequestRefused && error.cause.reason === 'no-answer';
    return { code: isSilent ? 'unavailable' : 'refused', message: error.message };
  }
  log.error({ err: error }, 'a web request failed');
  return { code: 'internal', message: "an internal error; see the gateway's log" };
}

export function errorReply(error: Problem): Reply {
  const body: ErrorBody = { error: { code: error.code, message: error.message } };
  return Reply.json(body, HTTP_STATUS[error.code]);
}

/** The input, if it fits the schema. Otherwise it throws an `ApiError` that names the first field that does not. */
export function checked<Fields>(schema: ZodType<Fields>, input: unknown): Fields {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new ApiError('bad-request', path.length > 0 ? `${path.join('.')}: ${message}` : message);
}
