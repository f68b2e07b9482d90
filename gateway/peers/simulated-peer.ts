import type { Block, WordsWrite } from '../mc/client';
import { isBitDevice, type DeviceAddress } from '../mc/device-codes';
import { firstStatus } from './first-status';
import type { Outcome, Peer, PeerSettings, PeerStatus } from './peer';

/** Stands in for a peer that `--sim` must not reach. It is plain memory, of every device and with no end. */
export class SimulatedPeer implements Peer {
  readonly name: string;
  readonly isSimulated = true;
  /** Only those that are on. */
  private readonly bits = new Set<string>();

  constructor(
    private readonly settings: PeerSettings,
    readonly close: () => void,
  ) {
    this.name = settings.name;
  }

  status(): PeerStatus {
    return firstStatus(this.settings, 'simulated');
  }

  cycle(): () => void {
    return () => undefined;
  }

  read(block: Block): Promise<Outcome<Buffer>> {
    const value = Buffer.alloc(block.words * 2);
    for (let bit = 0; bit < value.length * 8; bit++)
      if (this.bits.has(keyOf(block, bit))) value[bit >> 3] |= 1 << (bit & 7);
    return Promise.resolve({ kind: 'done', value });
  }

  write(write: WordsWrite): Promise<Outcome> {
    for (let bit = 0; bit < write.bytes.length * 8; bit++)
      this.bits[(write.bytes[bit >> 3] >> (bit & 7)) & 1 ? 'add' : 'delete'](keyOf(write, bit));
    return Promise.resolve({ kind: 'done', value: undefined });
  }

  request(): Promise<Outcome<never>> {
    return Promise.resolve({ kind: 'not-sent', why: `${this.name} is simulated` });
  }

  relay(): Promise<Outcome<never>> {
    return this.request();
  }
}

function keyOf({ device, number, unit }: DeviceAddress, bit: number): string {
  return `${unit ?? ''}${device}${(isBitDevice(device) ? number : number * 16) + bit}`;
}
