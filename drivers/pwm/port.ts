// The scan and the tick leave orders in shared memory, and a thread of its own carries them to sysfs.
import type { EdgeSink, PinPort } from '../../runtime/scan/ports';
import { wakeups } from '../../runtime/scan/wakeups';
import type { PwmChannel } from './channel';

/** Plain data, so that it can cross threads. */
export interface PwmHandle {
  readonly channels: readonly PwmChannel[];
  /** For each bit of a `PinPort`, an index into `channels`, or -1 for a GPIO line. */
  readonly routes: readonly number[];
  /** One word for each channel: a period in ms above an on time in ms, or a level with no period above it. */
  readonly orders: Int32Array;
  /** 1 when an order has changed. */
  readonly bell: Int32Array;
}

export const PERIOD_SHIFT = 16;

/** `isPwm` is in the order of the outputs. Each order starts as the safe value. */
export function createPwmHandle(channels: readonly PwmChannel[], isPwm: readonly boolean[]): PwmHandle {
  const orders = new Int32Array(new SharedArrayBuffer(4 * channels.length));
  orders.set(channels.map(({ safe }) => safe));
  let next = 0;
  const routes = isPwm.map((each) => (each ? next++ : -1));
  return { channels, routes, orders, bell: new Int32Array(new SharedArrayBuffer(4)) };
}

/** All of a project's pins. `lines` has the inputs and the other outputs, and ignores the bits of these. */
export class PwmPort implements PinPort {
  constructor(
    private readonly pwm: PwmHandle,
    private readonly lines: PinPort | undefined,
  ) {}

  readInputs(): number {
    return this.lines?.readInputs() ?? 0;
  }

  writeOutputs(levels: number, mask: number): void {
    const { routes } = this.pwm;
    for (let pin = 0; pin < routes.length; pin++)
      if (routes[pin] >= 0 && ((mask >> pin) & 1) === 1) this.order(routes[pin], (levels >> pin) & 1);
    this.lines?.writeOutputs(levels, mask);
  }

  startPwm(pin: number, onMs: number, periodMs: number): boolean {
    const channel = pin === 0 ? -1 : this.pwm.routes[31 - Math.clz32(pin)];
    if (channel >= 0) this.order(channel, (periodMs << PERIOD_SHIFT) | onMs);
    return channel >= 0;
  }

  drainEdges(sink: EdgeSink): void {
    this.lines?.drainEdges(sink);
  }

  lostEdges(): number {
    return this.lines?.lostEdges() ?? 0;
  }

  private order(channel: number, order: number): void {
    const { orders, bell } = this.pwm;
    if (Atomics.exchange(orders, channel, order) === order) return;
    Atomics.store(bell, 0, 1);
    wakeups.wake(bell);
  }
}
