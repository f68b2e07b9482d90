// A CPU on loopback whose answers a test decides, and a peer that is opened on it. Call `afterEach(closeAll)`.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { PeerSettings } from '../../../gateway/interface/peer';
import { openPeer } from '../../../gateway/peers/open';
import { VirtualGateway } from '../../support/virtual-gateway';

export interface Asked {
  readonly command: number;
  /** The device code of a batch request. */
  readonly code: number;
  readonly frame: Buffer;
  readonly socket: Socket;
  reply(data?: Uint8Array, endCode?: number): void;
}

export const [READ, WRITE, BLOCK_READ, UNLOCK] = [0x0401, 0x1401, 0x0406, 0x1630];
export const [D, Y] = [0xa8, 0x9d];
const closers: (() => void)[] = [];

export function closeAll() {
  for (const close of closers.splice(0).reverse()) close();
}

export async function until(check: () => unknown) {
  for (const deadline = Date.now() + 30_000; !check(); await sleep(2))
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${check}`);
}

export class ScriptedCpu {
  readonly asked: Asked[] = [];
  readonly sockets: Socket[] = [];
  port = 0;
  /** True takes the request. Any other is answered with zeros. */
  script: (asked: Asked) => unknown = () => false;
  private readonly server = createServer((socket) => {
    this.sockets.push(socket);
    socket.on('error', () => {}).on('data', (frame: Buffer) => this.take(frame, socket));
  });

  async listen() {
    await once(this.server.listen(this.port, '127.0.0.1'), 'listening');
    this.port = (this.server.address() as AddressInfo).port;
    closers.push(() => this.die());
    return this;
  }

  die() {
    this.server.close();
    for (const socket of this.sockets) socket.destroy();
  }

  open(settings: Partial<PeerSettings> = {}) {
    const gateway = new VirtualGateway();
    const states: string[] = [];
    gateway.events.on('peer', ({ state }) => states.push(state));
    const peer = openPeer(gateway, { name: 'cpu2', host: '127.0.0.1', port: this.port, lossMs: 20_000, ...settings });
    closers.push(() => peer.close());
    return { gateway, peer, states, untilState: (state: string) => until(() => peer.status().state === state) };
  }

  private take(frame: Buffer, socket: Socket) {
    const reply = (data = Buffer.alloc(0), endCode = 0) => {
      const lengthAndCode = Buffer.from(Uint16Array.of(data.length + 2, endCode).buffer);
      socket.write(Buffer.concat([Buffer.of(0xd0, 0), frame.subarray(2, 7), lengthAndCode, data]));
    };
    const asked = { command: frame.readUInt16LE(11), code: frame[18], frame, socket, reply };
    this.asked.push(asked);
    if (this.script(asked) !== true) reply(Buffer.alloc(asked.command === READ ? 2 * frame.readUInt16LE(19) : 0));
  }
}
