import { reasonOf } from '../../drivers/errors';
import type { Outcome, PeerState } from '../interface/peer';
import { LinkError } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';

export type FaultState = Exclude<PeerState, 'connecting' | 'online' | 'simulated'>;

/** A server locks out an address that keeps trying a wrong password, and with it every other client there. */
const PASSWORD_PAUSE_MS = 30_000;

/** What a cyclic job throws when the peer answers, but not as it should. */
export class PeerFault extends Error {
  constructor(
    readonly state: FaultState,
    message: string,
    /** The least time before the next try of any kind. */
    readonly pauseMs = 0,
  ) {
    super(message);
  }
}

export function faultOf(error: unknown): PeerFault {
  if (error instanceof PeerFault) return error;
  if (!(error instanceof McError)) return new PeerFault('lost', reasonOf(error));
  if (error.endCode === EndCode.noAnswer) return new PeerFault('stalled', error.message);
  return new PeerFault('refusing', error.message, error.endCode === EndCode.wrongPassword ? PASSWORD_PAUSE_MS : 0);
}

/** Only what surely has not left counts as not sent. */
export function failureOf(error: unknown): Outcome<never> {
  const why = reasonOf(error);
  // With this end code the port has given up on its CPU, which may have begun the request.
  if (error instanceof McError && error.endCode !== EndCode.noAnswer)
    return { kind: 'refused', endCode: error.endCode, why };
  return { kind: error instanceof LinkError && !error.wasSent ? 'not-sent' : 'unknown', why };
}
