// The control socket carries one JSON object to a line. Each request gets one reply, in order.
import type { Socket } from 'node:net';
import type { Value } from '../../runtime/points/values';
import type { ModeRequest } from '../../runtime/scan/status';
import { spellNonFinite } from '../common/output';
import type { PastError, Reloaded, Status } from '../interface/gateway';
import type { Inspection } from '../interface/inspection';
import type { RecordRequest, Taken } from '../interface/recording';
import type { Changes, Train } from '../interface/rig';
import type { CaptureRequest, Sample } from '../interface/taps';
import type { CaseOperations } from './case-operations';

export const PROTOCOL_VERSION = 1;
export const MAX_REQUEST_BYTES = 256 * 1024;
export const MAX_REPLY_BYTES = 16 * 1024 * 1024;

export const IDLE_MS = 60_000;

type Assignments = readonly (readonly [name: string, value: string])[];

/** What each request holds beside `version` and `op`, and what its reply gives. */
export interface Operations extends CaseOperations {
  read: { request: { names: readonly string[] }; result: Value[] };
  inspect: { request: { names: readonly string[] }; result: Inspection };
  write: { request: { values: Assignments }; result: null };
  /** With `owned`, the forces end when this connection does. */
  force: { request: { values: Assignments; owned?: boolean }; result: Status };
  /** With `owned`, only this connection's are released. Gives the devices that were. */
  unforce: { request: { names: readonly string[] | 'all'; owned?: boolean }; result: string[] };
  status: { request: Record<never, never>; result: Status };
  errors: { request: Record<never, never>; result: readonly PastError[] };
  mode: { request: { mode: ModeRequest }; result: Status };
  reload: { request: Record<never, never>; result: Reloaded };
  /** Starts this connection's one capture, which ends with it. */
  capture: { request: CaptureRequest; result: null };
  /** What that capture has taken since this was last asked. */
  samples: { request: Record<never, never>; result: Sample[] };
  /** The next lines of this connection's recording. The first request starts it, and it ends with the connection. */
  record: { request: RecordRequest; result: Taken };
  rejoin: { request: { name: string }; result: null };
  /** The rig. Watches, trains and the forces of trains belong to the connection. */
  watch: { request: { names: readonly string[] }; result: { id: number; startUs: number; values: readonly Value[] } };
  changes: { request: { id: number; byUs?: number }; result: Changes };
  unwatch: { request: { id: number }; result: null };
  /** Gives an id for `played`, which waits a moment for the end, and is refused if the train was. */
  play: { request: Train; result: number };
  played: { request: { id: number }; result: boolean };
}

export type Operation = keyof Operations;
export type Reply = { version: number } & ({ result: unknown } | { error: string });

export class LineTooLong extends Error {}

export function encodeLine(message: object): string {
  return `${JSON.stringify({ version: PROTOCOL_VERSION, ...message }, spellNonFinite)}\n`;
}

/** The lines that arrive. Nothing more is read while the caller works on one, so a flood only fills the kernel's buffer. */
export async function* readLines(socket: Socket, maxBytes: number): AsyncGenerator<string, void> {
  let pieces: Buffer[] = [];
  let bytes = 0;
  for await (let chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    while (chunk.length > 0) {
      const end = chunk.indexOf('\n');
      const piece = end < 0 ? chunk : chunk.subarray(0, end);
      bytes += piece.length;
      if (bytes > maxBytes) throw new LineTooLong(`a message is longer than ${maxBytes} bytes`);
      pieces.push(piece);
      if (end < 0) break;
      yield Buffer.concat(pieces).toString();
      [pieces, bytes, chunk] = [[], 0, chunk.subarray(end + 1)];
    }
  }
}
