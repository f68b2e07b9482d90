import { PeerSide } from '../../runtime/cpus/peer-image';
import { SimulatedPeer } from '../../runtime/cpus/simulated-peer';
import { DeviceMemory } from '../../runtime/memory/device-memory';
import type { Gateway } from '../interface/gateway';
import { loadPassword } from '../mc/password';
import type { CpusSettings } from '../project/sections/cpus';
import { openPeer } from './open';
import { SharedMemoryExchange } from './shared-memory';

/** Opens the other CPUs as `cpu1` to `cpu4`, and keeps their shared memory fresh. Gives what closes them. */
export function openCpus(gateway: Gateway, cpus: CpusSettings): () => void {
  const { peers: images, layout, wasm } = gateway.cpuImages;
  const passwords = cpus.peers.map(
    ({ number, password }) => password && loadPassword(password, `cpus.peers.${number}`),
  );
  const peers = cpus.peers.map(({ number, host, port, everyUs, timeoutUs, hasOneConnection }, at) => {
    const side = new PeerSide(images[at]);
    const lossMs = timeoutUs / 1000;
    const settings = { name: `cpu${number}`, host, port, password: passwords[at], lossMs, hasOneConnection };
    const peer = openPeer(gateway, settings, () => new SimulatedPeer(side, new DeviceMemory(layout, wasm)));
    peer.cycle(new SharedMemoryExchange(side, side.ranges.length > 0 ? everyUs / 1000 : lossMs, lossMs));
    return peer;
  });
  return () => peers.forEach((peer) => peer.close());
}
