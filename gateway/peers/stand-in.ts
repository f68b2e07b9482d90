import type { SimulatedPeer } from '../../runtime/cpus/simulated-peer';
import type { DeviceName } from '../../runtime/memory/devices';
import type { Outcome, Peer, PeerSettings, PeerStatus } from '../interface/peer';
import type { Block, WordsWrite } from '../mc/client';
import type { McDevice } from '../mc/device-codes';
import { EndCode, McError } from '../mc/end-codes';
import { failureOf } from './fault';
import { firstStatus } from './first-status';

export type Devices = Pick<SimulatedPeer, 'read' | 'write'>;

const nameOf = (device: McDevice): DeviceName | undefined =>
  device === 'G' ? undefined : device === 'R' ? 'ZR' : device === 'DX' ? 'X' : device === 'DY' ? 'Y' : device;
const refusal = (): Outcome<never> => failureOf(new McError(EndCode.pastLastAddress));

/** In place of a peer that a gateway with simulated I/O must not reach. */
export class StandIn implements Peer {
  readonly name: string;
  readonly isSimulated = true;

  constructor(
    private readonly settings: PeerSettings,
    private readonly devices: Devices | undefined,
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

  read({ device, number, words }: Block): Promise<Outcome<Buffer>> {
    const name = nameOf(device);
    if (!this.devices || !name) return this.request();
    const values = this.devices.read(name, number, words);
    return Promise.resolve(values ? { kind: 'done', value: Buffer.from(values.buffer) } : refusal());
  }

  write({ device, number, bytes }: WordsWrite): Promise<Outcome> {
    const name = nameOf(device);
    if (!this.devices || !name) return this.request();
    const isDone = this.devices.write(name, number, new Uint16Array(Uint8Array.from(bytes).buffer));
    return Promise.resolve(isDone ? { kind: 'done', value: undefined } : refusal());
  }

  request(): Promise<Outcome<never>> {
    return Promise.resolve({ kind: 'not-sent', why: `${this.name} is simulated` });
  }

  relay(): Promise<Outcome<never>> {
    return this.request();
  }
}
