// Carries out the scan's D.DDWR and D.DDRD, as batch writes and reads.
import { TransferRing, type Transfer } from '../../runtime/transfers/ring';
import { TransferStatus } from '../../runtime/transfers/statuses';
import type { Outcome, Peer } from '../interface/peer';
import { EndCode } from '../mc/end-codes';

/** How a MELSEC CPU itself says that it has no such device, or not so many points. */
const CPU_DEVICE_ERRORS = [0x4030, 0x4031];
const BAD_DEVICE: readonly number[] = [EndCode.pastLastAddress, EndCode.noDevice, ...CPU_DEVICE_ERRORS];

function statusOf(outcome: Outcome<unknown>): number {
  if (outcome.kind === 'done') return TransferStatus.done;
  if (outcome.kind === 'not-sent') return TransferStatus.notSent;
  // The port gave up on its CPU, which may still do as it was asked.
  if (outcome.kind === 'unknown' || outcome.endCode === EndCode.noAnswer) return TransferStatus.outcomeUnknown;
  return BAD_DEVICE.includes(outcome.endCode) ? TransferStatus.badDevice : outcome.endCode;
}

/** One at a time, so that they reach the peer in the program's order. Gives what ends it. */
export function carryTransfers(buffer: SharedArrayBuffer, peer: Peer): () => void {
  const ring = new TransferRing(buffer);
  let isStopped = false;

  async function carry({ bytes, ...block }: Transfer): Promise<void> {
    const outcome = await (bytes ? peer.write({ ...block, bytes }) : peer.read(block));
    const status = statusOf(outcome);
    const behind = ring.posted;
    ring.answer(status, outcome.kind === 'done' && outcome.value ? outcome.value : undefined);
    // What waits behind it may rely on it, as a "go" flag does on its data.
    if (status === TransferStatus.notSent || status === TransferStatus.outcomeUnknown)
      while (ring.answered !== behind) ring.answer(TransferStatus.notSent);
  }

  void (async (): Promise<void> => {
    while (!isStopped) {
      const transfer = ring.next();
      await (transfer ? carry(transfer) : ring.rung());
    }
  })();
  return () => {
    isStopped = true;
    ring.ring();
  };
}
