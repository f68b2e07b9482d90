import type { CyclicJob } from '../interface/peer';
import { LinkError, type Block, type McClient } from '../mc/client';
import { EndCode, McError } from '../mc/end-codes';
import { PeerFault } from './fault';

export const CPU_STATE: Block = { device: 'SD', number: 203, words: 1 };
/** A gateway's main thread can serve most reads alone. Only its scan thread knows a Y's level, and tells it in any mode. */
const OUTPUTS: Block = { device: 'Y', number: 0, words: 1 };
const ABOUT_THE_PORT: readonly number[] = [EndCode.wrongPassword, EndCode.locked, EndCode.noAnswer];

/** Finds out whether a peer is there and scans. */
export class Probe implements CyclicJob {
  private isProven = false;

  constructor(readonly everyMs: number) {}

  async run(client: McClient): Promise<void> {
    const { isProven } = this;
    this.isProven = false;
    if (!isProven) await ask(client, CPU_STATE);
    await ask(client, OUTPUTS).catch((error: unknown) => {
      if (isProven || !(error instanceof LinkError && error.wasSent)) throw error;
      throw new PeerFault('stalled', `it answers, but not from its scan (${error.message})`);
    });
    this.isProven = true;
  }

  lost(): void {
    this.isProven = false;
  }
}

/** A station that has no such device shows by saying so that it is there. */
export async function ask(client: McClient, block: Block): Promise<void> {
  await client.readWords(block).catch((error: unknown) => {
    if (!(error instanceof McError) || ABOUT_THE_PORT.includes(error.endCode)) throw error;
  });
}
