import { AccessRefused, type AccessRefusal } from '../common/runs';
import { EndCode, McError } from '../mc/end-codes';
import type { FieldReader, FieldWriter } from '../mc/fields';
import type { ServerAccess } from '../servers/access';
import type { Client } from '../servers/protocol';
import type { RemotePassword } from './remote-password';
import type { Sessions } from './sessions';

/** What the requests to one server share. */
export interface Station {
  readonly access: ServerAccess;
  readonly sessions: Sessions;
  readonly password?: RemotePassword;
}

/** The memory of the CPU that a request is for. */
export interface Devices extends Pick<ServerAccess, 'read' | 'write'> {
  /** Only another CPU has one. */
  readonly name?: string;
}

export interface Request {
  readonly station: Station;
  readonly devices: Devices;
  readonly client: Client;
  readonly subcommand: number;
  /** What follows the subcommand. */
  readonly data: FieldReader;
  readonly reply: FieldWriter;
}

export interface CommandHandler {
  readonly subcommands: readonly number[];
  /** Reads and checks the whole request before it changes anything. */
  serve(request: Request): void | Promise<void>;
}

const REFUSALS: Readonly<Record<AccessRefusal, number>> = {
  'out-of-range': EndCode.pastLastAddress,
  'no-module': EndCode.noModule,
  'not-allowed': EndCode.notPermitted,
  'real-input': EndCode.notPermitted,
  'module-lost': EndCode.moduleLost,
  'stop-error': EndCode.wrongMode,
  'not-stopped': EndCode.needsStop,
  unavailable: EndCode.noAnswer,
};

/** Throws again whatever is no refusal. */
export function endCodeOf(error: unknown): number {
  if (error instanceof McError) return error.endCode;
  if (error instanceof AccessRefused) return REFUSALS[error.reason];
  throw error;
}

export function checkCount(count: number, most: number, endCode: number): number {
  if (count < 1 || count > most) throw new McError(endCode);
  return count;
}
