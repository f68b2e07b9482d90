/* eslint-disable @typescript-eslint/no-require-imports -- a project with no MQTT never loads it */
import type { Socket } from 'node:net';
import type { IConnackPacket, MqttClient } from 'mqtt';
import { within } from '../common/deadline';
import type { MqttSettings } from '../project/server-settings/mqtt';
import type { Credentials } from './credentials';
import type { Message } from './outbox';
import type { Topics } from './topics';

const CONNECT_TIMEOUT_MS = 10_000;
const CLOSE_MS = 500;
const MOST_UNANSWERED = 16;
const LARGEST_PACKET = 16_384;
const PINGS_PER_MAX_DELAY = 3;
const NO_RETAINED_AT_SUBSCRIBE = 2;
const DISCONNECT_WITH_WILL = 4;
const SESSION_TAKEN_OVER = 0x8e;

export interface Incoming {
  readonly topic: string;
  readonly payload: Buffer;
  readonly retained: boolean;
  /** The longest that it can have been on its way from the broker. */
  readonly delayMs: number;
}

export interface ConnectionListener {
  /** `window` is how many messages may wait for the broker's answer. */
  ready(window: number): void;
  received(message: Incoming): void;
  /** The broker refused something, and the connection goes on. */
  refused(what: string): void;
  closed(reason: string): void;
}

/**
 * One connection to the broker, with a session that ends when it does. The library's own reconnection is off, since
 * it queues without limit.
 */
export class Connection {
  private readonly client: MqttClient;
  private reason: string | undefined;
  private isClosed = false;
  private pinger: NodeJS.Timeout | undefined;
  /** When each ping that is still unanswered was sent. */
  private readonly pings: number[] = [];
  /** The broker sends in order, so what comes after the answer to a ping left it after that ping was sent. */
  private freshSince = performance.now();

  constructor(
    private readonly settings: MqttSettings,
    private readonly topics: Topics,
    credentials: Credentials,
    private readonly listener: ConnectionListener,
  ) {
    const { connect, ReasonCodes } = require('mqtt') as typeof import('mqtt');
    this.client = connect({
      ...credentials,
      protocol: settings.tls ? 'mqtts' : 'mqtt',
      host: settings.host,
      port: settings.port,
      protocolVersion: 5,
      clientId: settings.clientId,
      keepalive: settings.keepaliveUs / 1_000_000,
      clean: true,
      reconnectPeriod: 0,
      connectTimeout: CONNECT_TIMEOUT_MS,
      properties: { maximumPacketSize: LARGEST_PACKET },
      will: { topic: topics.online, payload: Buffer.from('false'), qos: 1, retain: true },
      // Its table of numbers takes megabytes, and its debug output holds the password.
      writeCache: false,
      log: () => undefined,
    })
      .on('connect', (connack) => this.connected(connack))
      .on('message', (topic, payload, { retain }) => {
        const delayMs = performance.now() - this.freshSince;
        if (!this.isClosed) listener.received({ topic, payload, retained: retain, delayMs });
      })
      .on('packetsend', ({ cmd }) => cmd === 'pingreq' && this.pings.push(performance.now()))
      .on('packetreceive', ({ cmd }) => {
        if (cmd === 'pingresp') this.freshSince = this.pings.shift() ?? this.freshSince;
      })
      .on('disconnect', ({ reasonCode = 0 }) => {
        const said = ReasonCodes[reasonCode as keyof typeof ReasonCodes];
        this.fail(reasonCode === SESSION_TAKEN_OVER ? 'another client has the same client_id' : `it said: ${said}`);
      })
      .on('error', (error) => this.fail(error.message || String((error as NodeJS.ErrnoException).code)))
      .on('close', () => this.closed());
  }

  send({ topic, payload, retain }: Message, done: () => void): void {
    this.client.publish(topic, payload, { qos: 1, retain }, (error) => {
      if (this.isClosed || !this.client.connected || this.client.disconnecting) return;
      if (error) this.listener.refused(`a message to ${topic} (${error.message})`);
      done();
    });
  }

  /** The broker publishes the will, whether or not it is told. */
  async close(): Promise<void> {
    if (this.client.connected) await within(CLOSE_MS, this.client.endAsync({ reasonCode: DISCONNECT_WITH_WILL }));
    this.client.stream.destroy();
  }

  private connected({ properties }: IConnackPacket): void {
    const { client, listener, settings } = this;
    (client.stream as Socket).setNoDelay(true);
    if (settings.write.length > 0) {
      this.freshSince = performance.now();
      this.pinger = setInterval(() => client.sendPing(), settings.maxDelayUs / 1000 / PINGS_PER_MAX_DELAY);
      const filter = `${this.topics.set}/#`;
      // At QoS 0 the broker holds nothing back for later. `rap` keeps the retain flag on what is published now.
      client.subscribe(filter, { qos: 0, rh: NO_RETAINED_AT_SUBSCRIBE, rap: true }, (error) => {
        if (error && client.connected) listener.refused(`the subscription to ${filter} (${error.message})`);
      });
    }
    listener.ready(Math.min(MOST_UNANSWERED, properties?.receiveMaximum ?? Infinity));
  }

  private fail(reason: string): void {
    this.reason ??= reason;
    this.client.stream.destroy();
  }

  private closed(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    clearInterval(this.pinger);
    this.client.end(true);
    this.listener.closed(this.reason ?? 'it closed the connection');
  }
}
