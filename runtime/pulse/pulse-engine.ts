import type { TickWatch } from '../rig/tick-watch';
import type { PinPort } from '../scan/ports';
import { ChannelTable, drivesOutput, Field, Kind } from './channel-table';
import { EdgeCounter } from './edge-counter';
import { PulseTrain } from './pulse-train';

/** The tick's end of the pulse channels. One tick is `begin`, each `edge` in time order, then `finish`. */
export class PulseEngine {
  private readonly table: ChannelTable;
  // These grow with the table, which is only when more channels run at once than ever before.
  private readonly counters: EdgeCounter[] = [];
  private readonly trains: PulseTrain[] = [];
  private readonly tickets: number[] = [];
  private readonly heldCounters: number[] = [];
  private readonly heldTrains: number[] = [];
  private counterCount = 0;
  private trainCount = 0;

  constructor(
    channels: SharedArrayBuffer,
    private readonly pins: PinPort | undefined,
    private readonly watch?: TickWatch,
  ) {
    this.table = new ChannelTable(channels);
  }

  begin(now: number): void {
    const { table } = this;
    for (let channel = 0; channel < table.used; channel++) {
      if (channel === this.tickets.length) this.grow(channel);
      if (!table.hold(channel)) continue;
      const isNew = this.tickets[channel] !== table.get(channel, Field.ticket);
      this.tickets[channel] = table.get(channel, Field.ticket);
      if (drivesOutput(table.get(channel, Field.kind))) {
        if (isNew) this.trains[channel].start(now, this.startInHardware(channel));
        this.heldTrains[this.trainCount++] = channel;
      } else {
        if (isNew) this.counters[channel].start();
        this.heldCounters[this.counterCount++] = channel;
      }
    }
  }

  edge(x: number, stamp: number, levels: Uint8Array): void {
    for (let index = 0; index < this.counterCount; index++)
      this.counters[this.heldCounters[index]].edge(x, stamp, levels);
  }

  finish(now: number): void {
    const { table } = this;
    let levels = 0;
    let mask = 0;
    for (let index = 0; index < this.trainCount; index++) {
      const channel = this.heldTrains[index];
      const hasChanged = this.trains[channel].advance(now);
      if (hasChanged || this.watch?.isReporting)
        this.watch?.output(table.get(channel, Field.point), this.trains[channel].level);
      if (!hasChanged || this.trains[channel].isInHardware) continue;
      mask |= table.get(channel, Field.pin);
      if (this.trains[channel].level === 1) levels |= table.get(channel, Field.pin);
    }
    if (mask !== 0) this.pins?.writeOutputs(levels, mask);
    for (let index = 0; index < this.trainCount; index++) this.letGo(this.heldTrains[index]);
    for (let index = 0; index < this.counterCount; index++) {
      this.counters[this.heldCounters[index]].advance(now);
      this.letGo(this.heldCounters[index]);
    }
    this.trainCount = this.counterCount = 0;
  }

  private grow(channel: number): void {
    this.counters.push(new EdgeCounter(this.table, channel));
    this.trains.push(new PulseTrain(this.table, channel));
    this.tickets.push(0);
    this.heldCounters.push(0);
    this.heldTrains.push(0);
  }

  private startInHardware(channel: number): boolean {
    const { table, pins } = this;
    if (table.get(channel, Field.kind) !== Kind.pwm || pins?.startPwm === undefined) return false;
    return pins.startPwm(table.get(channel, Field.pin), table.get(channel, Field.n1), table.get(channel, Field.n2));
  }

  private letGo(channel: number): void {
    const { table } = this;
    if (table.letGo(channel)) return;
    const pin = table.get(channel, Field.pin);
    if (pin !== 0) this.pins?.writeOutputs(table.get(channel, Field.restLevel) === 1 ? pin : 0, pin);
    table.free(channel);
  }
}
