// What a route or a topic is. Neither knows of HTTP, sockets or credentials.
import type { Gateway } from '../../interface/gateway';
import type { Health } from './health';
import type { SharedReader } from './shared-reader';

/** One for each server. */
export interface ApiContext {
  readonly gateway: Gateway;
  /** Reads that are asked for in the same turn are made as one. */
  readonly reader: SharedReader;
  readonly health: Health;
  readonly revision: string;
}

export interface ApiRequest {
  /** The decoded `:name` parts of the path. */
  readonly params: Readonly<Record<string, string>>;
  readonly query: URLSearchParams;
  /** Parsed JSON, which may be anything: see `checked`. */
  readonly body: unknown;
  /** Who asks, for the log: "operator ann at 10.0.0.7". */
  readonly source: string;
}

export interface Route {
  readonly method: 'GET' | 'POST';
  /** Such as `/api/v1/programs/:name`. */
  readonly path: string;
  /** If so, it needs an operator. */
  readonly changes: boolean;
  /** Gives data for JSON or a `Reply`, or a promise of either. Throws `ApiError` or `Refused`. */
  handle(context: ApiContext, request: ApiRequest): unknown;
}

/** One subscription. */
export interface Feed {
  /**
   * Called at once, and then five times a second as the `Pacer` allows, but never twice at a time nor while
   * the client is behind. Gives the data or a promise of it; undefined sends nothing. What it throws is sent as an
   * error, once, and the subscription goes on. It must follow `gateway.project` through reloads: see `perProject`.
   */
  next(): unknown;
  close?(): void;
}

export interface Topic {
  readonly name: string;
  /** If so, it needs an operator. */
  readonly changes: boolean;
  /** Each update of a stream is sent. Otherwise one that equals the last is left out. */
  readonly isStream?: boolean;
  /** `params` may be anything: see `checked`. Throws `ApiError` or `Refused`, and there is then no subscription. */
  open(context: ApiContext, params: unknown): Feed;
}
