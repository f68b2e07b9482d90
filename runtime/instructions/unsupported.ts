// Instructions that are known by name, so that the checker can say why they do not compile.
import { instruction, reads, writes, type Declaration } from './declaration';

export const UNSUPPORTED: readonly Declaration[] = [
  instruction({
    name: 'SP.CONTSW',
    section: '11.1',
    summary: 'Hands control to the standby CPU.',
    needs: 'a redundant pair',
    operands: { s: reads('int'), d: writes('bit') },
    errors: [],
  }),
];
