// CPU No. 1 in the test's own thread. Nothing answers its transfers to CPU No. 2 but the test, or what it sets to work.
import { PeerSide } from '../../runtime/cpus/peer-image';
import { PointResolver } from '../../runtime/points/resolver';
import { decodeValue } from '../../runtime/points/values';
import { DeviceAccess } from '../../runtime/scan/device-access';
import { placeOf } from '../../runtime/scan/requests';
import type { ModeRequest } from '../../runtime/scan/status';
import { TransferRing } from '../../runtime/transfers/ring';
import { RecordedMachine } from './recorded-machine';
import { projectOf } from './virtual-gateway';

/** No socket is opened to the addresses. */
export function projectWithPeers(st: string, peers = [2]) {
  const addresses = peers.map((cpu) => `${cpu}: "mc://127.0.0.1:${5006 + cpu}"`).join(', ');
  return projectOf(`cpus: {self: 1, peers: {${addresses}}}\nservers: {mc: {port: 5007, write: true}}`, st);
}

export class TransferBench {
  project;
  readonly machine: RecordedMachine;
  readonly buffers: SharedArrayBuffer[];
  readonly ring: TransferRing;

  constructor(st: string, peers?: number[]) {
    this.project = projectWithPeers(st, peers);
    this.machine = new RecordedMachine(this.project);
    const { shared } = this.machine.controller.surroundings;
    // The first scan waits for word of each peer.
    for (const image of shared.peers) new PeerSide(image).simulate();
    this.buffers = shared.transfers.map(({ ring }) => ring);
    this.ring = new TransferRing(this.buffers[0]);
    this.scan();
  }

  set(values: Record<string, number>) {
    this.machine.set(values);
    return this;
  }

  get(...names: string[]) {
    const { layout, compiled, cpu } = this.project;
    return names.map((name) => {
      const point = new PointResolver(layout, compiled.labels).resolve(name);
      const place = placeOf(point);
      const bytes = new Uint8Array(place.length);
      new DeviceAccess(this.machine.controller.io).read(place, bytes, 0);
      return decodeValue(point, bytes, cpu.stringEncoding);
    });
  }

  scan(count = 1) {
    for (let at = 0; at < count; at++) this.machine.controller.cycle();
    return this;
  }

  /** One scan with it on, and one with it off. */
  pulse(name: string) {
    return this.set({ [name]: 1 })
      .scan()
      .set({ [name]: 0 })
      .scan();
  }

  mode(mode: ModeRequest) {
    this.machine.controller.modes.request(mode);
    return this;
  }

  /** Answers the oldest transfer. */
  answer(status = 0, words?: number[]) {
    if (!this.ring.next()) throw new Error('No transfer is waiting.');
    this.ring.answer(status, words && new Uint8Array(Int16Array.from(words).buffer));
    return this;
  }

  /** Answers all that wait as done, and gives the first word of each write. */
  drain() {
    const written: (number | undefined)[] = [];
    for (let next = this.ring.next(); next; next = this.answer().ring.next())
      written.push(next.bytes && new Int16Array(next.bytes.buffer)[0]);
    return written;
  }
}
