// An MC protocol server on the virtual machine, with no sockets. Frames are spelt out here, apart from the product's codec.
import { createProtocol } from '../../../gateway/mc-server/server';
import type { Client } from '../../../gateway/servers/protocol';
import { VirtualGateway } from '../../support/virtual-gateway';

export const OPEN = 'write: true, remote_control: true';
export const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const squeezed = (text: string) => text.replaceAll(' ', '');
export const word = (value: number) => Buffer.from(Uint16Array.of(value).buffer).toString('hex').toUpperCase();

export function clientAt(address = '127.0.0.1', transport: Client['transport'] = 'tcp', port = 40000): Client {
  return { transport, address, port, source: `client ${address}`, close() {} };
}

/** A binary 3E request, from its command on. */
export function frame3E(body: string, route = '00 FF FF03 00') {
  return hex(`5000 ${route} ${word(hex(body).length + 2)} 1000 ${body}`);
}

export function ascii3E(body: string) {
  const length = (squeezed(body).length + 4).toString(16).padStart(4, '0');
  return Buffer.from(squeezed(`5000 00 FF 03FF 00 ${length} 0010 ${body}`));
}

export class TestStation extends VirtualGateway {
  readonly protocol;
  readonly client = clientAt();

  constructor(keys = OPEN, yaml = '', st?: string) {
    super(`servers: {mc: {${keys}}}\nmodules: [{name: local, at: X40, buffer: 1024}]\n${yaml}`, st);
    this.protocol = createProtocol(this, this.project.servers.mc);
  }

  async send(frame: Buffer, client = this.client) {
    expect(this.protocol.frameLength(frame)).toBe(frame.length);
    return Buffer.from(await this.protocol.handle(frame, client));
  }

  /** Gives the whole reply, in hex. */
  async binary(frame: string) {
    return (await this.send(hex(frame))).toString('hex').toUpperCase();
  }

  async text(frame: string) {
    return (await this.send(Buffer.from(squeezed(frame)))).toString();
  }

  /** Gives the data of the reply in hex, or `!` and the end code. */
  async ask(body: string, client = this.client, route?: string) {
    const reply = await this.send(frame3E(body, route), client);
    const code = reply.readUInt16LE(9);
    expect(reply.readUInt16LE(7)).toBe(reply.length - 9);
    return (code === 0 ? reply.toString('hex', 11) : `!${code.toString(16).padStart(4, '0')}`).toUpperCase();
  }

  async askAscii(body: string) {
    const reply = (await this.send(ascii3E(body))).toString();
    expect(parseInt(reply.slice(14, 18), 16)).toBe(reply.length - 18);
    return reply.slice(18, 22) === '0000' ? reply.slice(22) : `!${reply.slice(18, 22)}`;
  }

  values(...names: string[]) {
    return names.map((name) => this.get(name));
  }
}
