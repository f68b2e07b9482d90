import { Backoff } from '../../drivers/bus/backoff';
import { reasonOf } from '../../drivers/errors';
import type { Log } from '../common/log';
import type { MqttSettings } from '../project/server-settings/mqtt';
import { Connection, type Incoming } from './connection';
import { readCredentials } from './credentials';
import type { Outbox } from './outbox';
import type { Topics } from './topics';

const LONGEST_PAUSE_MS = 30_000;
/** A connection that ends sooner does not reset the pause, so two clients with one id cannot fight at speed. */
const STEADY_MS = 30_000;

/** Keeps a connection to the broker, and logs an outage once for each cause. */
export class Link {
  private readonly backoff = new Backoff(LONGEST_PAUSE_MS);
  private readonly broker: string;
  private connection: Connection | undefined;
  private connectedAt: number | undefined;
  private timer: NodeJS.Timeout | undefined;
  /** The last cause that was logged since the link went down. */
  private trouble: string | undefined;
  private stopped = false;

  constructor(
    private readonly settings: MqttSettings,
    private readonly topics: Topics,
    private readonly outbox: Outbox,
    private readonly log: Log,
    private readonly received: (message: Incoming) => void,
  ) {
    this.broker = `the MQTT broker at ${settings.host}:${settings.port}`;
  }

  async connect(): Promise<void> {
    let refusalLogged = false;
    try {
      const credentials = await readCredentials(this.settings);
      if (this.stopped) return;
      const connection: Connection = new Connection(this.settings, this.topics, credentials, {
        ready: (window) => this.ready(connection, window),
        received: this.received,
        refused: (what) => {
          if (!refusalLogged) this.log.warn(`${this.broker} refused ${what}`);
          refusalLogged = true;
        },
        closed: (reason) => this.retry(reason),
      });
      this.connection = connection;
    } catch (error) {
      this.retry(reasonOf(error));
    }
  }

  /** Says nothing while the broker is away, so that an outage has one count. */
  reportDrops(): void {
    const dropped = this.connectedAt === undefined ? 0 : this.outbox.takeDropped();
    if (dropped > 0) this.log.warn(`the MQTT queue was full, and its oldest messages were dropped: ${dropped}`);
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.connection?.close();
  }

  private ready(connection: Connection, window: number): void {
    this.connectedAt = performance.now();
    this.trouble = undefined;
    this.outbox.connect((message, done) => connection.send(message, done), window);
    // Last, so that whoever sees it has the present values.
    this.outbox.put({ topic: this.topics.online, payload: 'true', retain: true });
    this.log.info(`connected to ${this.broker}, under the topic ${this.topics.prefix}`);
    this.reportDrops();
  }

  private retry(reason: string): void {
    if (this.stopped) return;
    const [now, { connectedAt }] = [performance.now(), this];
    this.connection = this.connectedAt = undefined;
    this.outbox.disconnect();
    this.outbox.forget(this.topics.online);
    // After a loss, a broker that is simply not there is no news.
    const cause = connectedAt !== undefined || reason.includes('ECONNREFUSED') ? 'away' : reason;
    if (cause !== this.trouble) {
      this.log.warn(`${connectedAt === undefined ? 'cannot connect to' : 'lost'} ${this.broker}: ${reason}; retrying`);
    }
    this.trouble = cause;
    if (connectedAt !== undefined && now - connectedAt >= STEADY_MS) this.backoff.reset();
    this.backoff.failed(now);
    // Gateways that lost the broker together do not all come back together.
    this.timer = setTimeout(() => void this.connect(), (this.backoff.until - now) * (1 - Math.random() / 4));
  }
}
