import { LinkError } from '../mc/client';
import { McError } from '../mc/end-codes';
import type { Outcome, PeerState } from './peer';

export type FaultState = Exclude<PeerState, 'connecting' | 'online' | 'simulated'>;

/** What a cyclic job throws when the peer answers, but not as it should. */
export class PeerFault extends Error {
  constructor(
    readonly state: FaultState,
    message: string,
  ) {
    super(message);
  }
}

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export function faultOf(error: unknown): PeerFault {
  if (error instanceof PeerFault) return error;
  return new PeerFault(error instanceof McError ? 'refusing' : 'lost', messageOf(error));
}

/** Only what surely has not left counts as not sent. */
export function failureOf(error: unknown): Outcome<never> {
  const why = messageOf(error);
  if (error instanceof McError) return { kind: 'refused', endCode: error.endCode, why };
  return { kind: error instanceof LinkError && !error.wasSent ? 'not-sent' : 'unknown', why };
}
