import type { Peer, PeerStatus } from './peer';

/** The peers that are open. `openPeer` adds them, and `status`, the metrics and the monitor show them all. */
export class PeerRegistry {
  private readonly open = new Set<Peer>();

  /** Gives what takes it out again. */
  add(peer: Peer): () => void {
    this.open.add(peer);
    return () => void this.open.delete(peer);
  }

  /** A CPU of the multiple CPU system is named `cpu1` to `cpu4`. */
  find(name: string): Peer | undefined {
    return [...this.open].find((peer) => peer.name === name);
  }

  status(): PeerStatus[] {
    return [...this.open].map((peer) => peer.status());
  }
}
