import type { BenchGateway } from '../support/gateway';
import type { Exchange } from '../support/load-generator';

/** To follow a project file. */
export const SERVERS = `servers:
  mc: { port: 0, write: true }
  modbus: { port: 0, write: true, map: [{ holding: 0, count: 200, device: D1000 }] }
`;

// Reads are of ten words from D1000, and writes of ten from D1100.
const [ZEROS, ONES] = ['0000'.repeat(10), '0101'.repeat(10)];
export const MODBUS_READ = { request: '0001 0000 0006 01 03 0000 000A', reply: `0001 0000 0017 01 03 14 ${ZEROS}` };
const MODBUS_WRITE = { request: `0001 0000 001B 01 10 0064 000A 14 ${ONES}`, reply: '0001 0000 0006 01 10 0064 000A' };
const MC_READ = {
  request: '5000 00FFFF0300 0C00 1000 0104 0000 E80300 A8 0A00',
  reply: `D000 00FFFF0300 1600 0000 ${ZEROS}`,
};
const MC_WRITE = {
  request: `5000 00FFFF0300 2000 1000 0114 0000 4C0400 A8 0A00 ${ONES}`,
  reply: 'D000 00FFFF0300 0200 0000',
};

export type Load = readonly [port: number, exchange: Exchange];

/** Each list has Modbus TCP, then MC protocol. */
export function loadsFor(gateway: BenchGateway): { reads: Load[]; writes: Load[] } {
  const [modbus, mc] = [gateway.portOf('Modbus'), gateway.portOf('MC')];
  return {
    reads: [
      [modbus, MODBUS_READ],
      [mc, MC_READ],
    ],
    writes: [
      [modbus, MODBUS_WRITE],
      [mc, MC_WRITE],
    ],
  };
}
