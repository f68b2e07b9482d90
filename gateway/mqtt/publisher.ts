import { reasonOf } from '../../drivers/errors';
import type { Point } from '../../runtime/points/point';
import type { Value } from '../../runtime/points/values';
import { withFields } from '../../runtime/with-fields';
import type { Gateway } from '../interface/gateway';
import type { Published } from '../project/server-settings/mqtt';
import type { Outbox } from './outbox';
import type { Topics } from './topics';

/** Whether any number in it has moved by more than the deadband, or any text has changed. */
export function hasMoved(last: Value | undefined, value: Value, deadband: number): boolean {
  if (typeof last === 'number' && typeof value === 'number')
    return !Object.is(last, value) && !(Math.abs(value - last) <= deadband);
  if (typeof last !== 'object' || typeof value !== 'object') return last !== value;
  const [before, after] = [new Map<string, Value>(Object.entries(last)), Object.entries<Value>(value as never)];
  return before.size !== after.length || after.some(([key, part]) => hasMoved(before.get(key), part, deadband));
}

/** Puts the CPU's state and the chosen values into the outbox when they change. */
export class Publisher {
  private watched: readonly (Published & { readonly point: Point })[] = [];
  private readonly published = new Map<string, Value>();
  private isReading = false;
  private status: string | undefined;
  private failure: string | undefined;

  constructor(
    private readonly gateway: Gateway,
    private readonly entries: readonly Published[],
    private readonly topics: Topics,
    private readonly outbox: Outbox,
  ) {}

  resolve(): void {
    this.watched = this.entries.flatMap((entry) => {
      try {
        return { ...entry, point: this.gateway.point(entry.device) };
      } catch (error) {
        this.gateway.log.warn(`MQTT no longer publishes ${entry.name}: ${reasonOf(error)}`);
        this.published.delete(entry.name);
        // An empty message makes the broker forget the value.
        this.outbox.put({ topic: this.topics.value(entry.name), payload: '', retain: true });
        return [];
      }
    });
  }

  publishStatus(): void {
    const { mode, stopCause, error, simulated } = this.gateway.status();
    const status = { mode, stopCause, error: error && { code: error.code, message: error.message }, simulated };
    if (JSON.stringify(status) === this.status) return;
    this.status = JSON.stringify(status);
    this.put(this.topics.status, status, new Date());
  }

  async publishValues(): Promise<void> {
    const { watched } = this;
    if (watched.length === 0 || this.isReading) return;
    this.isReading = true;
    try {
      const values = await this.gateway.read(watched.map(({ point }) => point));
      if (watched !== this.watched) return;
      const time = new Date();
      watched.forEach(({ name, deadband }, at) => {
        if (!hasMoved(this.published.get(name), values[at], deadband)) return;
        this.published.set(name, values[at]);
        this.put(this.topics.value(name), { value: values[at] }, time);
      });
      this.failure = undefined;
    } catch (error) {
      const { message } = error as Error;
      if (message !== this.failure) this.gateway.log.warn(`MQTT cannot read its devices: ${message}`);
      this.failure = message;
    } finally {
      this.isReading = false;
    }
  }

  private put(topic: string, fields: object, time: Date): void {
    this.outbox.put({ topic, payload: JSON.stringify(withFields(fields, { time })), retain: true });
  }
}
