import type { ModuleBusSide } from '../memory/module-image';
import type { Driving } from '../scan/status';
import { Framer } from './serial-framer';
import { SerialHandshake } from './serial-handshake';
import type { SerialPlan } from './serial-plan';

/** A serial module with no port: the real framing and handshake, with the user as the device. */
export class SimulatedSerial {
  private readonly framer: Framer;
  private readonly handshake: SerialHandshake;

  constructor(
    private readonly bus: ModuleBusSide,
    status: Driving,
    plan: SerialPlan,
    onSent: (bytes: string) => void,
  ) {
    this.framer = new Framer(plan.framing, (frame) => this.handshake.receive(frame));
    this.handshake = new SerialHandshake(bus, status, plan, {
      send: (bytes) => {
        if (this.isConnected) onSent(bytes);
        return this.isConnected;
      },
      fault() {},
      play: (text) => this.receive(text + (plan.framing.delimiter ?? '')),
    });
    this.handshake.exchange();
    bus.setState('online');
  }

  private get isConnected(): boolean {
    return this.bus.state !== 'lost';
  }

  receive(bytes: string): void {
    if (this.isConnected) this.framer.take(bytes);
  }

  unplug(): void {
    this.framer.cut();
  }

  exchange(elapsedMs: number): void {
    this.framer.pass(elapsedMs);
    this.handshake.exchange();
  }
}
