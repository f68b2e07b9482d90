import { addUs, usBetween } from '../scan/ports';
import { Field, Kind, type ChannelTable } from './channel-table';

/** The tick's work for UDCNT1, UDCNT2 and SPD. */
export class EdgeCounter {
  private kind = 0;
  private input = 0;
  private startedAt = 0;
  /** True while edges from before the start may still be waiting. */
  private isNew = false;
  private windowUs = 0;
  private windowEnd = 0;
  private inWindow = 0;

  constructor(
    private readonly table: ChannelTable,
    private readonly channel: number,
  ) {}

  start(): void {
    const { table, channel } = this;
    this.kind = table.get(channel, Field.kind);
    this.input = table.get(channel, Field.point);
    this.startedAt = table.get(channel, Field.startedAt);
    this.isNew = true;
    this.windowUs = table.get(channel, Field.n1) * 1000;
    this.windowEnd = addUs(this.startedAt, this.windowUs);
    this.inWindow = 0;
  }

  /** `levels` holds every X as it was just after this edge. */
  edge(x: number, stamp: number, levels: Uint8Array): void {
    const { kind, input } = this;
    if (x !== (kind === Kind.udcnt2 ? input + 1 : input)) return;
    if (this.isNew && usBetween(this.startedAt, stamp) < 0) return;
    if (kind === Kind.udcnt2) {
      if (levels[input] === 1) this.count(levels[x] === 1 ? 1 : -1);
    } else if (levels[x] === 0) {
      return;
    } else if (kind === Kind.udcnt1) {
      this.count(levels[input + 1] === 0 ? 1 : -1);
    } else {
      this.closeWindows(stamp);
      this.inWindow++;
    }
  }

  /** Called when every edge up to `now` has been seen. */
  advance(now: number): void {
    this.isNew = false;
    if (this.kind === Kind.spd) this.closeWindows(now);
  }

  private count(step: number): void {
    this.table.set(this.channel, Field.value, (this.table.get(this.channel, Field.value) + step) & 0xffffff);
  }

  private closeWindows(now: number): void {
    while (usBetween(this.windowEnd, now) >= 0) {
      this.table.publishWindow(this.channel, this.inWindow);
      this.inWindow = 0;
      this.windowEnd = addUs(this.windowEnd, this.windowUs);
    }
  }
}

/** How far a running total has moved. It wraps at 24 bits, to stay a small integer. */
export function countsBetween(from: number, to: number): number {
  return ((to - from) << 8) >> 8;
}
