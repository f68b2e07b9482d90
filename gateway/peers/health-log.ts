import type { Log } from '../common/log';
import type { PeerStatus } from '../interface/peer';
import { describePeer } from './describe';

export const LINES = 8;
export const PERIOD_MS = 60_000;

/** Logs one peer's changes of state. Past `LINES` in a period it only counts them, and says at the end how it stands. */
export class HealthLog {
  private changes = 0;
  private latest: PeerStatus | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly log: Log) {}

  tell(status: PeerStatus): void {
    this.timer ??= setTimeout(() => this.close(), PERIOD_MS).unref();
    this.latest = status;
    if (++this.changes <= LINES) this.write(status, '');
  }

  close(): void {
    if (this.latest && this.changes > LINES) this.write(this.latest, `, after ${this.changes - LINES} more changes`);
    clearTimeout(this.timer);
    this.timer = undefined;
    this.changes = 0;
  }

  private write(status: PeerStatus, more: string): void {
    const { name, address, state, online } = status;
    this.log[online ? 'info' : 'warn'](
      { peer: name, state },
      `peer ${name} at ${address} is ${describePeer(status)}${more}`,
    );
  }
}
