// MC servers in this process, on loopback. Each has its port before its project is written, so that they can name each other.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { openStations } from '../../../gateway/mc-server/relay/stations';
import { openPeer } from '../../../gateway/peers/open';
import { SERVER_DEFAULTS } from '../../../gateway/project/server-settings/common';
import { listenTcp, listenUdp } from '../../../gateway/servers/listen';
import type { Protocol } from '../../../gateway/servers/protocol';
import { VirtualGateway } from '../../support/virtual-gateway';
import { OPEN, TestStation } from './station';

const LISTEN = { ...SERVER_DEFAULTS, port: 0 };
const endings: (() => unknown)[] = [];
let logs: VirtualGateway;

export async function closeBench() {
  for (const end of endings.splice(0).reverse()) await end();
}

export class Node {
  station: TestStation;
  port = 0;
  /** The frames that other gateways have relayed to it. */
  readonly relayed: Buffer[] = [];
  /** Stands between the server and its reply to a relayed frame. */
  tamper: (reply: Buffer, close: () => void) => Buffer | undefined | Promise<Buffer> = (reply) => reply;
  close: () => Promise<void>;

  readonly protocol: Protocol = {
    name: 'MC protocol',
    key: 'servers.mc',
    maxFrameBytes: 16384,
    frameLength: (bytes) => this.station.protocol.frameLength(bytes),
    handle: async (frame, client) => {
      const isRelayed = frame[0] === 0x50 && frame[9] >= 225 && frame[9] <= 231;
      if (isRelayed) this.relayed.push(frame);
      const reply = Buffer.from(await this.station.protocol.handle(frame, client));
      return isRelayed ? this.tamper(reply, () => client.close()) : reply;
    },
  };

  constructor(
    readonly network: number,
    readonly number: number,
  ) {}

  get url() {
    return `"mc://127.0.0.1:${this.port}"`;
  }

  /** As a binary frame has it. */
  get route() {
    return `${Buffer.of(this.network, this.number).toString('hex')} FF03 00`;
  }

  entry(more = '') {
    return `{network: ${this.network}, station: ${this.number}, url: ${this.url}, ${more}}`;
  }

  /** A route to network `to` through this station. */
  via(to: number) {
    return `{to: ${to}, network: ${this.network}, station: ${this.number}}`;
  }

  start(yaml = '', keys = OPEN, st?: string) {
    const station = new TestStation(`network: ${this.network}, station: ${this.number}, ${keys}`, yaml, st);
    endings.push(openStations(station), () => station.audit.flush());
    for (const { number, host, port } of station.project.cpus?.peers ?? []) {
      const peer = openPeer(station, { name: `cpu${number}`, host, port });
      endings.push(() => peer.close());
    }
    return (this.station = station);
  }

  /** Sends the frames at once, and gives the first `bytes` that come back. */
  async exchange(transport: 'tcp' | 'udp', frames: Buffer[], bytes: number) {
    const chunks: Buffer[] = [];
    const socket = transport === 'tcp' ? connect(this.port, '127.0.0.1') : createSocket('udp4');
    const whole = new Promise<Buffer>((resolve) =>
      socket.on(transport === 'tcp' ? 'data' : 'message', (chunk: Buffer) => {
        chunks.push(chunk);
        if (Buffer.concat(chunks).length >= bytes) resolve(Buffer.concat(chunks));
      }),
    );
    if ('send' in socket) {
      const listener = await listenUdp(LISTEN, this.protocol, logs);
      endings.push(listener.close, () => socket.close());
      await once(socket.bind(0, '127.0.0.1'), 'listening');
      for (const frame of frames) socket.send(frame, listener.port, '127.0.0.1');
    } else {
      endings.push(() => socket.destroy());
      socket.write(Buffer.concat(frames));
    }
    return whole;
  }
}

/** Takes a network and a station number for each. Start them all before the next `await`. */
export function nodes(...numbers: [number, number][]) {
  logs ??= new VirtualGateway();
  return Promise.all(
    numbers.map(async ([network, number]) => {
      const node = new Node(network, number);
      const { port, close } = await listenTcp(LISTEN, node.protocol, logs);
      endings.push(close);
      return Object.assign(node, { port, close });
    }),
  );
}

export const routing = (stations: Node[], routes: string[] = [], more = '') =>
  `routing: {stations: [${stations.map((each) => each.entry())}], routes: [${routes}], ${more}}`;
