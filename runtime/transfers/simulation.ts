import type { SimulatedPeer } from '../cpus/simulated-peer';
import { TransferRing } from './ring';
import { TransferStatus } from './statuses';
import type { TransferPlan } from './transfers';

/** The other side of transfers on the virtual clock. */
export class SimulatedTransfers {
  private readonly rings: readonly { readonly cpu: number; readonly ring: TransferRing }[];

  constructor(
    plan: TransferPlan,
    private readonly peers: ReadonlyMap<number, SimulatedPeer>,
  ) {
    this.rings = plan.map(({ cpu, ring }) => ({ cpu, ring: new TransferRing(ring) }));
  }

  /** After each cycle, so a transfer completes at the END of the next scan. */
  answer(): void {
    for (let at = 0; at < this.rings.length; at++)
      answerAll(this.rings[at].ring, this.peers.get(this.rings[at].cpu) as SimulatedPeer);
  }
}

/** A simulated peer's R is the first block of its ZR. */
function answerAll(ring: TransferRing, peer: SimulatedPeer): void {
  for (let transfer = ring.next(); transfer; transfer = ring.next()) {
    const { number, words, bytes } = transfer;
    const device = transfer.device === 'R' ? 'ZR' : transfer.device;
    if (!peer.isConnected) ring.answer(TransferStatus.notSent);
    else if (bytes) {
      const isWritten = peer.write(device, number, new Uint16Array(bytes.buffer));
      ring.answer(isWritten ? TransferStatus.done : TransferStatus.badDevice);
    } else {
      const read = peer.read(device, number, words);
      ring.answer(read ? TransferStatus.done : TransferStatus.badDevice, read && new Uint8Array(read.buffer));
    }
  }
}
