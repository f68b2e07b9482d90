// S.ZCOM (8.1).
import type { Network } from '../../links/networks';
import { SLOT_POINTS } from '../../memory/slot-set';
import type { Cpu } from '../cpu';
import { instruction, reads, type Declaration } from '../declaration';
import { ErrorCode, OK } from '../error-codes';

const { noStation } = ErrorCode;

function refreshNetwork(network: Network, { io, interrupts }: Cpu): number {
  if (!interrupts.isServing) io.refreshNetwork(network);
  return OK;
}

function refreshModule(unit: number, { io, interrupts }: Cpu): number {
  for (let index = 0; index < io.modules.length; index++) {
    const { head, bufferWords } = io.modules[index].plan;
    if (head !== unit * SLOT_POINTS || bufferWords === 0) continue;
    if (!interrupts.isServing) io.refreshModule(io.modules[index]);
    return OK;
  }
  return noStation;
}

export const NETWORK_REFRESH: readonly Declaration[] = [
  instruction({
    name: 'S.ZCOM',
    st: ['S_ZCOM_J'],
    section: '8.1',
    summary: 'Does the link refresh of the network with this number now.',
    operands: { Jn: reads('network') },
    pulse: true,
    errors: [noStation],
    run({ Jn }, cpu) {
      const network = cpu.io.networks.numbered(Jn.int());
      return network ? refreshNetwork(network, cpu) : noStation;
    },
  }),
  instruction({
    name: 'S.ZCOM',
    st: ['S_ZCOM_U'],
    section: '8.1',
    summary: 'Does the link refresh of the network, or the auto refresh of the module, at this head address now.',
    operands: { Un: reads('unit') },
    pulse: true,
    errors: [noStation],
    run({ Un }, cpu) {
      const network = cpu.io.networks.at(Un.int());
      return network ? refreshNetwork(network, cpu) : refreshModule(Un.int(), cpu);
    },
  }),
];
