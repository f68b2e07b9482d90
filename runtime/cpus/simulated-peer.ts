import type { DeviceMemory } from '../memory/device-memory';
import { DEVICES, type DeviceName } from '../memory/devices';
import type { Layout } from '../memory/layout';
import { cpuNumbered } from './areas';
import type { PeerSide } from './peer-image';

/**
 * Stands for another CPU on the virtual clock and under `--sim`. It runs no program. It has the same numbers of
 * points as the own CPU, and a scenario names them as in `cpu2.D0`.
 */
export class SimulatedPeer {
  readonly number: number;
  readonly devices: Layout['devices'];
  private isThere = true;

  constructor(
    private readonly side: PeerSide,
    private readonly memory: DeviceMemory,
  ) {
    const devices = cpuNumbered(memory.layout, side.number)?.simulatedDevices;
    if (!devices) throw new RangeError(`CPU ${side.number} is not a peer`);
    this.number = side.number;
    this.devices = devices;
    side.simulate();
  }

  get isConnected(): boolean {
    return this.isThere;
  }

  setConnected(connected: boolean): void {
    this.isThere = connected;
    if (connected) this.side.simulate();
    else this.side.lose();
  }

  /** A word holds 16 points of a bit device. Gives nothing unless all of them exist. */
  read(device: DeviceName, first: number, count: number): Uint16Array | undefined {
    if (!this.holds(device, first, count)) return undefined;
    const { memory } = this;
    const { address } = this.devices[device];
    return Uint16Array.from({ length: count }, (_, at) =>
      isBit(device) ? memory.gather(address + first + 16 * at, 16) : memory.words[(address >> 1) + first + at],
    );
  }

  /** False, with nothing written, unless all of the points exist. */
  write(device: DeviceName, first: number, words: ArrayLike<number>): boolean {
    if (!this.holds(device, first, words.length)) return false;
    const { address } = this.devices[device];
    if (!isBit(device)) this.memory.words.set(words, (address >> 1) + first);
    else for (let at = 0; at < words.length; at++) this.memory.scatter(address + first + 16 * at, 16, words[at]);
    return true;
  }

  private holds(device: DeviceName, first: number, words: number): boolean {
    return first >= 0 && first + words * (isBit(device) ? 16 : 1) <= this.devices[device].points;
  }
}

const isBit = (device: DeviceName): boolean => DEVICES[device].unit === 'bit';
